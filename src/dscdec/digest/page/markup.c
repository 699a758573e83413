#include "dscdec/digest/page/markup.h"

#include "base/utf8.h"

static void put_escaped(struct dsc_buffer *out, const char *text)
{
    while (*text != '\0') {
        const char *start = text;
        const uint32_t code = dsc_utf8_next(&text);
        if (code == DSC_NOT_UTF8 || dsc_is_control(code))
            dsc_put_char(out, '?');
        else if (code == '&' || code == '<' || code == '>' || code == '"')
            dsc_put(out, code == '&'   ? "&amp;"
                         : code == '<' ? "&lt;"
                         : code == '>' ? "&gt;"
                                       : "&quot;");
        else
            dsc_put_bytes(out, start, (size_t)(text - start));
    }
}

void markup_put_text(struct markup *markup, const char *html, const char *text)
{
    const size_t before = strcspn(html, "@");
    dsc_put_bytes(markup->out, html, before);
    put_escaped(markup->out, text ? text : "");
    dsc_put(markup->out, html + before + (html[before] == '@'));
}

void markup_put(struct markup *markup, const char *html)
{
    markup_put_text(markup, html, dsc_buffer_text(&markup->words));
    markup->out->failed |= markup->words.failed;
    dsc_buffer_clear(&markup->words);
}

const char *rank_class(enum rank rank)
{
    static const char *const classes[RANK_COUNT] = { "distress", "urgency", "safety", "routine" };
    return classes[rank];
}

void markup_put_asset(struct markup *markup, const char *const *lines)
{
    for (; *lines; lines++)
        dsc_put(markup->out, *lines);
}
