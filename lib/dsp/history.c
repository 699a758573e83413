#include "dsp/history.h"

void history_append(struct history *history, const float complex *samples, size_t count)
{
    const size_t place = (size_t)(history->end % (int64_t)history->capacity);
    const size_t before_wrap = smaller(count, history->capacity - place);
    memcpy(history->ring + place, samples, before_wrap * sizeof *samples);
    memcpy(history->ring, samples + before_wrap, (count - before_wrap) * sizeof *samples);
    history->end += (int64_t)count;
}

void history_read(const struct history *history, int64_t first, size_t count, float complex *out)
{
    const int64_t capacity = (int64_t)history->capacity;
    const int64_t oldest = history->end > capacity ? history->end - capacity : 0;
    for (size_t done = 0; done < count;) {
        const int64_t next = first + (int64_t)done;
        size_t run = count - done;
        if (next >= oldest && next < history->end) {
            const size_t place = (size_t)(next % capacity);
            run = smaller(smaller(run, history->capacity - place), (size_t)(history->end - next));
            memcpy(out + done, history->ring + place, run * sizeof *out);
        } else {
            if (next < oldest)
                run = smaller(run, (size_t)(oldest - next));
            memset(out + done, 0, run * sizeof *out);
        }
        done += run;
    }
}

void history_write(struct history *history, int64_t first, size_t count,
                   const float complex *samples)
{
    const int64_t capacity = (int64_t)history->capacity;
    const int64_t oldest = history->end > capacity ? history->end - capacity : 0;
    const int64_t end =
        first + (int64_t)count < history->end ? first + (int64_t)count : history->end;
    for (int64_t next = first > oldest ? first : oldest; next < end;) {
        const size_t place = (size_t)(next % capacity);
        const size_t run = smaller((size_t)(end - next), history->capacity - place);
        memcpy(history->ring + place, samples + (next - first), run * sizeof *samples);
        next += (int64_t)run;
    }
}
