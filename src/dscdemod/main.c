/* dscdemod: audio in, symbol lines out. */
#include "dscdemod/listen.h"
#include "host/output.h"
#include "host/stop.h"
#include "samples/sound_card.h"

int main(int argc, char **argv)
{
    const struct demod_options options = demod_read_options(argc, argv);
    if (options.list_devices) {
        dsc_cards_list(DSC_CARD_CAPTURE);
        return dsc_finish();
    }
    dsc_catch_stop_signals();
    for (size_t i = 0; i < options.path_count && !dsc_stop_requested(); i++)
        listen_to(options.paths[i], &options);
    return dsc_finish();
}
