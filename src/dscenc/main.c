/* dscenc: descriptions of calls in, symbol lines out. */
#include "dscenc/answer.h"
#include "dscenc/descriptions.h"
#include "dscenc/vectors.h"
#include "host/output.h"

#include <stdlib.h>

int main(int argc, char **argv)
{
    const struct enc_options options = enc_read_options(argc, argv);
    struct encoder encoder = { .options = &options, .gpsd_wait_ms = options.gpsd_wait_ms };
    struct dsc_buffer answer_text = { 0 };
    if (options.reply)
        enc_prepare_answers(&encoder, &answer_text);
    if (options.gpsd)
        encoder.gpsd = dsc_gpsd_create(options.gpsd_address);

    if (options.random)
        enc_send_random(&encoder);
    else if (options.word_count > 0 && !options.reply)
        enc_read_operands(&encoder);
    else
        enc_read_files(&encoder);

    const int status = dsc_finish();
    if (encoder.gpsd)
        dsc_gpsd_destroy(encoder.gpsd);
    dsc_buffer_free(&answer_text);
    dsc_buffer_free(&encoder.problem);
    dsc_buffer_free(&encoder.record);
    free(options.files);
    return status;
}
