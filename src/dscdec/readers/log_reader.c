#include "dscdec/readers/log_reader.h"

#include <stdlib.h>

void reader_deliver(struct reader *reader, struct decoded_line *decoded, struct dsc_place place)
{
    reader->sink.take(reader->sink.context, decoded, place);
}

void reader_complain(struct reader *reader, struct dsc_place place, enum severity severity)
{
    reader->sink.complain(reader->sink.context, place, severity, dsc_buffer_text(&reader->problem));
    dsc_buffer_clear(&reader->problem);
}

void *reader_state(struct reader *reader, size_t size)
{
    if (!reader->state)
        reader->state = dsc_need_memory(calloc(1, size));
    return reader->state;
}
