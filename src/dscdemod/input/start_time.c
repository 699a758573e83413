#include "dscdemod/input/start_time.h"

#include "host/diagnostics.h"
#include "samples/sdr/sdr_name.h"

#include <math.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* No header can be trusted for it, so the file is gone through once more. */
static double length_s(const char *path, struct dsc_source_request request)
{
    request.quiet = true;
    struct dsc_source *source = dsc_source_create(path, &request);
    if (source == NULL)
        return 0;
    double end_s = 0;
    do {
        const struct dsc_stretch stretch = dsc_source_stretch(source);
        end_s =
            stretch.start_s + (double)dsc_source_skip(source, UINT64_MAX) / stretch.facts.rate_hz;
    } while (dsc_source_next_stretch(source));
    dsc_source_destroy(source);
    return end_s;
}

/* A file is last written when its recording ends. */
static bool start_by_mtime(const struct demod_options *options, const char *path, int64_t *start_ms)
{
    struct stat about;
    if ((strcmp(path, "-") == 0 ? fstat(STDIN_FILENO, &about) : stat(path, &about)) != 0 ||
        !S_ISREG(about.st_mode))
        return false;
    const int64_t end_ms = 1000 * (int64_t)about.st_mtim.tv_sec + about.st_mtim.tv_nsec / 1000000;
    *start_ms = end_ms - llround(1000 * length_s(path, options->request));
    return true;
}

bool find_start_time(const struct demod_options *options, const char *path,
                     const struct dsc_source *source, int64_t *start_ms)
{
    *start_ms = options->start_time_ms;
    if (options->start_time == START_TIME_UNSAID || options->start_time == START_TIME_GIVEN)
        return options->start_time == START_TIME_GIVEN;
    const bool by_name = options->start_time == START_TIME_NAME;
    if (by_name ? dsc_time_of_name(path, start_ms) : start_by_mtime(options, path, start_ms))
        return true;
    if (!dsc_source_stretch(source).facts.has_time)
        dsc_fail(DSC_EXIT_REFUSED, "%s: %s, so its calls get no time", dsc_source_name(source),
                 by_name ? "its name has no date and time such as 20260712_071521"
                         : "it is not a file that was written at some time");
    return false;
}
