#include "text/key.h"

#include "base/json_writer.h"

const struct dsc_key *dsc_key_named(const char *name, const struct dsc_key *keys, size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (dsc_same_name(name, keys[i].name))
            return &keys[i];
    return NULL;
}

bool dsc_key_set(const struct dsc_key *key, const char *text, void *record,
                 struct dsc_buffer *problem)
{
    const struct dsc_reading reading = { key, text, record, (char *)record + key->offset, problem };
    return !key->form->read || key->form->read(&reading);
}

bool dsc_key_put(struct dsc_buffer *out, const struct dsc_key *key, const void *record)
{
    const struct dsc_writing writing = { key, record, (const char *)record + key->offset, out };
    return key->form->put(&writing);
}

bool dsc_key_put_json(struct dsc_buffer *out, const struct dsc_key *key, const void *record)
{
    struct dsc_buffer value = { 0 };
    const bool present = dsc_key_put(&value, key, record);
    if (present && key->kind == DSC_VALUE_STRING)
        dsc_json_string(out, key->name, dsc_buffer_text(&value));
    else if (present)
        dsc_json_literal(out, key->name, dsc_buffer_text(&value));
    out->failed |= value.failed;
    dsc_buffer_free(&value);
    return present;
}
