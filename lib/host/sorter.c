#include "host/sorter.h"

#include "host/diagnostics.h"
#include "host/output.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

/* A sorted run in the file, and its window in memory. */
struct run {
    char *window;
    const char *next, *end;
    size_t file_next, file_end; /* in records */
};

struct dsc_sorter {
    size_t size;
    dsc_sorter_order *order;
    char *records;
    size_t capacity, held, filed; /* in records */
    int fd;

    struct run *heap; /* NULL until the reading starts; then the run that is first comes first */
    size_t run_count;
    size_t window; /* in records */
};

static const char *temporary_folder(void)
{
    const char *folder = getenv("TMPDIR");
    return folder && *folder ? folder : "/tmp";
}

static _Noreturn void file_failed(void)
{
    dsc_die(DSC_EXIT_FAILED, "cannot sort in %s: %s; set TMPDIR to a folder with room",
            temporary_folder(), strerror(errno));
}

struct dsc_sorter *dsc_sorter_create(size_t record_size, dsc_sorter_order *order,
                                     size_t memory_bytes)
{
    struct dsc_sorter *sorter = dsc_need_memory(malloc(sizeof *sorter));
    *sorter = (struct dsc_sorter){ .size = record_size, .order = order, .fd = -1 };
    sorter->capacity = memory_bytes / record_size;
    sorter->records = dsc_need_memory(malloc(memory_bytes));
    return sorter;
}

void dsc_sorter_destroy(struct dsc_sorter *sorter)
{
    if (sorter->fd >= 0)
        close(sorter->fd);
    free(sorter->records);
    free(sorter->heap);
    free(sorter);
}

static void file_run(struct dsc_sorter *sorter)
{
    if (sorter->fd < 0) {
        char path[PATH_MAX];
        snprintf(path, sizeof path, "%s/dsc-sort-XXXXXX", temporary_folder());
        sorter->fd = mkostemp(path, O_CLOEXEC);
        if (sorter->fd < 0)
            file_failed();
        unlink(path);
    }
    qsort(sorter->records, sorter->held, sorter->size, sorter->order);
    if (!dsc_write_all(sorter->fd, sorter->records, sorter->held * sorter->size))
        file_failed();
    sorter->filed += sorter->held;
    sorter->held = 0;
}

void dsc_sorter_add(struct dsc_sorter *sorter, const void *record)
{
    if (sorter->held == sorter->capacity)
        file_run(sorter);
    memcpy(sorter->records + sorter->held++ * sorter->size, record, sorter->size);
}

static void refill(const struct dsc_sorter *sorter, struct run *run)
{
    size_t left = run->file_end - run->file_next;
    size_t count = left < sorter->window ? left : sorter->window;
    size_t bytes = count * sorter->size;
    off_t offset = (off_t)run->file_next * (off_t)sorter->size;
    if (bytes && pread(sorter->fd, run->window, bytes, offset) != (ssize_t)bytes)
        file_failed();
    run->file_next += count;
    run->next = run->window;
    run->end = run->window + bytes;
}

static void sift_down(struct dsc_sorter *sorter, size_t parent)
{
    struct run *heap = sorter->heap;
    for (size_t child = 2 * parent + 1; child < sorter->run_count; child = 2 * parent + 1) {
        if (child + 1 < sorter->run_count &&
            sorter->order(heap[child + 1].next, heap[child].next) < 0)
            child++;
        if (sorter->order(heap[parent].next, heap[child].next) <= 0)
            return;
        struct run moved = heap[parent];
        heap[parent] = heap[child];
        heap[child] = moved;
        parent = child;
    }
}

static void start_in_memory(struct dsc_sorter *sorter)
{
    qsort(sorter->records, sorter->held, sorter->size, sorter->order);
    sorter->heap = dsc_need_memory(calloc(1, sizeof *sorter->heap));
    sorter->heap->window = sorter->records;
    sorter->heap->next = sorter->records;
    sorter->heap->end = sorter->records + sorter->held * sorter->size;
    sorter->run_count = sorter->held > 0;
}

/* The memory that held one run is shared out among them all. */
static void start_merging(struct dsc_sorter *sorter)
{
    if (sorter->held > 0)
        file_run(sorter);
    sorter->run_count = (sorter->filed + sorter->capacity - 1) / sorter->capacity;
    sorter->window = sorter->capacity / sorter->run_count;
    if (sorter->window == 0)
        dsc_die(DSC_EXIT_USAGE, "too many records to sort: %zu", sorter->filed);
    sorter->heap = dsc_need_memory(calloc(sorter->run_count, sizeof *sorter->heap));
    for (size_t i = 0; i < sorter->run_count; i++) {
        struct run *run = &sorter->heap[i];
        run->window = sorter->records + i * sorter->window * sorter->size;
        run->file_next = i * sorter->capacity;
        run->file_end = i + 1 < sorter->run_count ? (i + 1) * sorter->capacity : sorter->filed;
        refill(sorter, run);
    }
    for (size_t i = sorter->run_count / 2; i-- > 0;)
        sift_down(sorter, i);
}

static void advance(struct dsc_sorter *sorter)
{
    struct run *first = sorter->heap;
    first->next += sorter->size;
    if (first->next == first->end)
        refill(sorter, first);
    if (first->next == first->end)
        *first = sorter->heap[--sorter->run_count];
    sift_down(sorter, 0);
}

const void *dsc_sorter_next(struct dsc_sorter *sorter)
{
    if (!sorter->heap && sorter->fd < 0)
        start_in_memory(sorter);
    else if (!sorter->heap)
        start_merging(sorter);
    else if (sorter->run_count > 0)
        advance(sorter);
    return sorter->run_count > 0 ? sorter->heap->next : NULL;
}

void dsc_sorter_rewind(struct dsc_sorter *sorter)
{
    free(sorter->heap);
    sorter->heap = NULL;
}
