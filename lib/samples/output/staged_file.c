#include "samples/output/staged_file.h"

#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static struct dsc_staged_file *unfinished;

static void remove_drafts(void)
{
    for (; unfinished != NULL; unfinished = unfinished->older)
        unlink(unfinished->draft);
}

static mode_t new_file_mode(void)
{
    const mode_t mask = umask(0);
    umask(mask);
    return DEFFILEMODE & ~mask;
}

bool dsc_staged_open(struct dsc_staged_file *file, const char *path)
{
    *file = (struct dsc_staged_file){ .fd = -1 };
    struct stat old;
    const bool exists = stat(path, &old) == 0;
    if (exists && !S_ISREG(old.st_mode)) {
        file->fd = open(path, O_WRONLY | O_CLOEXEC);
        return file->fd >= 0;
    }
    if (exists && access(path, W_OK) != 0)
        return false;

    file->target = exists ? realpath(path, NULL) : strdup(path); /* a symbolic link stays one */
    if (file->target == NULL || asprintf(&file->draft, "%s.XXXXXX", file->target) < 0)
        return false;
    file->fd = mkostemp(file->draft, O_CLOEXEC);
    if (file->fd < 0)
        return false;
    file->older = unfinished;
    unfinished = file;
    atexit(remove_drafts);
    signal(SIGXFSZ, SIG_IGN); /* so that a size limit is an error like a full disk */
    fchmod(file->fd, exists ? old.st_mode & ACCESSPERMS : new_file_mode()); /* FAT refuses this */
    return true;
}

bool dsc_staged_close(struct dsc_staged_file *file, bool keep)
{
    if (file->target == NULL)
        return true;
    if (close(file->fd) != 0 || (keep && rename(file->draft, file->target) != 0))
        return false;
    if (!keep)
        unlink(file->draft);
    struct dsc_staged_file **link = &unfinished;
    while (*link != file)
        link = &(*link)->older;
    *link = file->older;
    free(file->draft);
    free(file->target);
    return true;
}
