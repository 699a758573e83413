/* The metadata of a SigMF recording. */
#include "fuzz.h"

#include "samples/sdr/sigmf_meta.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct dsc_buffer problem = { 0 };
    struct dsc_sigmf_meta *meta =
        dsc_sigmf_meta_create((const char *)data, size, NULL, 0, &problem);
    REQUIRE((meta == NULL) == (problem.length > 0));
    for (size_t i = 0; meta != NULL && i < meta->capture_count; i++) {
        const struct dsc_sigmf_capture *capture = &meta->captures[i];
        REQUIRE(i == 0 ? capture->first_frame == 0
                       : capture->first_frame > capture[-1].first_frame);
        REQUIRE(capture->facts.rate_hz > 0 && capture->facts.channels > 0);
        REQUIRE(meta->dataset == NULL || strchr(meta->dataset, '/') == NULL);
    }
    dsc_sigmf_meta_destroy(meta);
    dsc_buffer_free(&problem);
    return 0;
}
