#include "dscenc/answer.h"

#include "call/reply.h"
#include "call/validate.h"
#include "dscenc/send.h"

static void check_operands(const struct dsc_description *answer)
{
    static const enum dsc_field from_the_call[] = {
        DSC_FIELD_FORMAT, DSC_FIELD_TO,   DSC_FIELD_AREA,   DSC_FIELD_CATEGORY, DSC_FIELD_CASUALTY,
        DSC_FIELD_NATURE, DSC_FIELD_COMM, DSC_FIELD_NUMBER, DSC_FIELD_ATIS,     DSC_FIELD_EOS,
    };
    if (answer->has_type)
        dsc_usage_error("--reply reads its calls from standard input or --file, and takes only "
                        "KEY=VALUE");
    for (size_t i = 0; i < DSC_COUNT(from_the_call); i++)
        if (dsc_call_holds(&answer->call, from_the_call[i]))
            dsc_usage_error("%s: an acknowledgement takes it from the call",
                            dsc_field_name(from_the_call[i]));
    if (answer->call.raw.fields || answer->area_centre.known || answer->area_range_nm.known)
        dsc_usage_error("--reply takes no area, raw symbols or time beyond 23:59");
}

void enc_prepare_answers(struct encoder *encoder, struct dsc_buffer *line)
{
    struct dsc_pairs pairs;
    if (!dsc_pairs_from_words(enc_join_operands(encoder->options, line), &pairs,
                              &encoder->problem) ||
        !dsc_parse_description(&pairs, &encoder->answer, &encoder->problem))
        dsc_usage_error("%s", dsc_buffer_text(&encoder->problem));
    check_operands(&encoder->answer);
}

static bool agrees_a_frequency(const struct dsc_call *reply)
{
    return reply->type == DSC_TYPE_INDIVIDUAL_ACK || reply->type == DSC_TYPE_PHONE_ACK;
}

/* The reason for refusing, or 0. */
static int refusal_of(const struct encoder *encoder)
{
    const struct dsc_call *own = &encoder->answer.call;
    if (encoder->options->unable || own->tc2)
        return encoder->options->unable ? encoder->options->unable : own->tc2;
    return own->tc1 == DSC_TC1_UNABLE ? DSC_TC2_NO_REASON : 0;
}

static void add_own_part(const struct encoder *encoder, const struct dsc_call *request,
                         struct dsc_description *description)
{
    const struct dsc_call *own = &encoder->answer.call;
    struct dsc_call *reply = &description->call;
    reply->expansion = own->expansion;
    if (!reply->from.known)
        reply->from = own->from;
    if (reply->type == DSC_TYPE_PHONE_END_ACK)
        reply->duration_s = own->duration_s;
    if (agrees_a_frequency(reply) && own->tc1)
        reply->tc1 = own->tc1;
    if (agrees_a_frequency(reply) && dsc_call_holds(own, DSC_FIELD_WORKING)) {
        reply->rx = own->rx;
        reply->tx = own->tx;
    }
    if (reply->type == DSC_TYPE_POSITION_ACK) {
        reply->position = own->position;
        reply->position_refused = own->position_refused;
        reply->utc_minutes = own->utc_minutes;
    } else {
        description->fine = reply->position.fine ? DSC_FINE_ALWAYS : DSC_FINE_NEVER;
    }
    if (refusal_of(encoder) && dsc_reply_unable(reply, (enum dsc_tc2)refusal_of(encoder)))
        description->position_given = true;
    /* In place of frequencies: the station's own position, or else the caller's (Table 4.9.2). */
    if (reply->category == DSC_CATEGORY_ACS && reply->tc1 == DSC_TC1_UNABLE)
        reply->position = own->position.known ? own->position : request->position;
}

static const char *what_is_missing(const struct dsc_call *reply)
{
    if (!reply->from.known)
        return "from: the call is not addressed to one station; add from=MMSI";
    if (!agrees_a_frequency(reply) || reply->tc1 == DSC_TC1_UNABLE ||
        dsc_call_holds(reply, DSC_FIELD_WORKING))
        return NULL;
    return reply->band == DSC_BAND_HF
               ? "frequency: the call proposes none, so the answer must; add rx_khz= and tx_khz="
               : "channel: the call proposes none, so the answer must; add channel=";
}

void enc_answer(struct encoder *encoder, const struct dsc_call *request, bool damaged)
{
    struct dsc_description reply = encoder->answer;
    if (damaged) {
        dsc_refuse(encoder->place, "a damaged call is not acknowledged (10.3)");
        return;
    }
    if (!dsc_reply(request, &reply.call)) {
        dsc_refuse(encoder->place, "type: %s calls are not acknowledged",
                   dsc_type_info(request->type)->name);
        return;
    }
    if (reply.attributes.band)
        reply.call.band = reply.attributes.band;
    add_own_part(encoder, request, &reply);
    if (what_is_missing(&reply.call) && !encoder->options->force)
        dsc_refuse(encoder->place, "%s", what_is_missing(&reply.call));
    else
        enc_send(encoder, &reply);
}
