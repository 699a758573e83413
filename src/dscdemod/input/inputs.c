#include "dscdemod/input/inputs.h"

#include "dscdemod/input/listen.h"
#include "host/diagnostics.h"
#include "host/stop.h"
#include "samples/sdr/sigmf_reader.h"

#include <errno.h>
#include <fts.h>
#include <sys/stat.h>
#include <unistd.h>

/* Appends the path of the metadata that stands for this file, if it is SigMF data. */
static bool put_meta_path(struct dsc_buffer *meta, const char *path)
{
    if (strcmp(dsc_extension_of(path), DSC_SIGMF_DATA) != 0)
        return false;
    dsc_put_sibling_path(meta, path, DSC_SIGMF_META);
    return true;
}

/* The two files of a SigMF pair are one recording. */
static bool meta_is_listed(const struct demod_options *options, const char *path)
{
    struct dsc_buffer meta = { 0 };
    bool listed = false;
    if (put_meta_path(&meta, path))
        for (size_t i = 0; i < options->path_count && !listed; i++)
            listed = strcmp(options->paths[i], dsc_buffer_text(&meta)) == 0;
    dsc_buffer_free(&meta);
    return listed;
}

static bool meta_exists(const char *path)
{
    struct dsc_buffer meta = { 0 };
    const bool exists = put_meta_path(&meta, path) && access(dsc_buffer_text(&meta), F_OK) == 0;
    dsc_buffer_free(&meta);
    return exists;
}

static int by_name(const FTSENT **a, const FTSENT **b)
{
    return strcmp((*a)->fts_name, (*b)->fts_name);
}

static void listen_to_folder(char *folder, const struct demod_options *options)
{
    if (options->start_time == START_TIME_GIVEN) {
        dsc_fail(DSC_EXIT_USAGE, "%s: a folder's recordings need --start-time name or mtime",
                 folder);
        return;
    }
    /* Links are followed, and one that leads back up is not. */
    FTS *walk = dsc_need_memory(fts_open((char *[]){ folder, NULL }, FTS_LOGICAL, by_name));
    size_t recordings = 0, passed_over = 0;
    for (FTSENT *entry = NULL; !dsc_stop_requested() && (entry = fts_read(walk)) != NULL;) {
        const struct input input = { entry->fts_path, .one_of_several = true,
                                     .passed_over = &passed_over };
        const int kind = entry->fts_info;
        if (entry->fts_level > 0 && entry->fts_name[0] == '.')
            fts_set(walk, entry, FTS_SKIP);
        else if (kind == FTS_DNR || kind == FTS_ERR || kind == FTS_NS)
            dsc_fail(DSC_EXIT_USAGE, "%s: %s", entry->fts_path, strerror(entry->fts_errno));
        else if (kind == FTS_F && !meta_exists(entry->fts_path))
            recordings += listen_to(input, options);
    }
    fts_close(walk);
    if (passed_over > 0)
        dsc_warn("%s: %zu file%s passed over, as packed or of no known format; name one to learn "
                 "what it needs",
                 folder, passed_over, passed_over == 1 ? " was" : "s were");
    if (recordings == 0 && !dsc_stop_requested())
        dsc_fail(DSC_EXIT_USAGE, "%s: it is a folder with no recording that can be read", folder);
}

void listen_to_inputs(const struct demod_options *options)
{
    for (size_t i = 0; i < options->path_count && !dsc_stop_requested(); i++) {
        char *path = options->paths[i];
        struct stat about;
        if (strcmp(path, "-") != 0 && stat(path, &about) == 0 && S_ISDIR(about.st_mode))
            listen_to_folder(path, options);
        else if (!meta_is_listed(options, path))
            listen_to((struct input){ path, .one_of_several = options->path_count > 1 }, options);
    }
}
