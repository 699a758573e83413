/* dscdemod: audio or IQ in, symbol lines out. */
#include "dscdemod/input/inputs.h"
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
    listen_to_inputs(&options);
    return dsc_finish();
}
