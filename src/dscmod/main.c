/* dscmod: symbol lines in, audio or radio samples out. */
#include "dscmod/keying.h"
#include "dscmod/transmit.h"
#include "host/input.h"
#include "host/output.h"
#include "host/stop.h"
#include "samples/sound_card.h"

static void print_bits(const struct mod_options *options)
{
    struct dsc_input *input = dsc_input_create(options->paths, options->path_count);
    struct dsc_buffer record = { 0 };
    struct dsc_symbol_line line;
    while (dsc_input_symbol_line(input, &line)) {
        if (line.alarm)
            continue;
        struct transmission call;
        key_line(options, &line, &call);
        for (size_t i = 0; i < burst_call_bits(&call.burst); i++)
            dsc_put_char(&record, burst_bit(&call.burst, i) ? '1' : '0');
        dsc_put_char(&record, '\n');
        dsc_queue_record(&record);
    }
    dsc_buffer_free(&record);
    dsc_input_destroy(input);
}

int main(int argc, char **argv)
{
    const struct mod_options options = mod_read_options(argc, argv);
    dsc_catch_stop_signals();
    if (options.list_devices)
        dsc_cards_list(DSC_CARD_PLAYBACK);
    else if (options.bits)
        print_bits(&options);
    else
        transmit(&options);
    return dsc_finish();
}
