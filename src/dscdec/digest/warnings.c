#include "dscdec/digest/warnings.h"

#include "dscdec/digest/phrases.h"

static const struct {
    const char *name, *words;
} CAUSES[] = {
    [OUTAGE_NO_HEARTBEAT] = { "no-heartbeat", "no heartbeat" },
    [OUTAGE_NO_SIGNAL] = { "no-signal", "no signal" },
    [OUTAGE_NO_CALL] = { "no-call", "no call" },
};

const char *outage_cause_name(enum outage_cause cause)
{
    return CAUSES[cause].name;
}

void phrase_receiver_name(struct dsc_buffer *out, const struct digest *digest,
                          const struct receiver *receiver)
{
    if (receiver->name[0] != '\0')
        dsc_put_printable(out, receiver->name);
    else
        dsc_put(out,
                receivers_size(digest->receivers) > 1 ? "the unnamed receiver" : "the receiver");
}

void phrase_receiver_state(struct dsc_buffer *out, const struct receiver *receiver)
{
    dsc_put(out, receiver->is_silent ? "silent; " : "");
    if (receiver->was_alive) {
        dsc_put(out, "last alive ");
        phrase_moment(out, receiver->last_ms);
        dsc_put(out, "; ");
    }
    phrase_count(out, receiver->calls, "call");
    if (receiver->outage_count > 0) {
        dsc_put(out, "; ");
        phrase_count(out, receiver->earlier_outage_count + receiver->outage_count, "outage");
    }
    dsc_put(out, receiver->has_heartbeats ? "" : "; no heartbeats");
}

void phrase_outage(struct dsc_buffer *out, const struct outage *outage)
{
    phrase_stretch(out, outage->stretch);
    dsc_put(out, ", ");
    phrase_duration(out, outage->stretch.to_ms - outage->stretch.from_ms);
    dsc_put_format(out, ": %s", CAUSES[outage->cause].words);
}

static void phrase_silent(struct dsc_buffer *out, const struct digest *digest,
                          const struct receiver *receiver)
{
    const struct outage *silence = &receiver->silence;
    dsc_put(out, "Silent: ");
    phrase_receiver_name(out, digest, receiver);
    dsc_put_format(out, " has given %s for ", CAUSES[silence->cause].words);
    phrase_duration(out, silence->stretch.to_ms - silence->stretch.from_ms);
    dsc_put(out, ", since ");
    phrase_moment(out, silence->stretch.from_ms);
    dsc_put(out, " UTC.");
}

static void phrase_future(struct dsc_buffer *out, const struct dsc_count *future)
{
    phrase_count(out, future->calls, "line");
    dsc_put(out, future->calls == 1 ? " is dated in the future, " : " are dated in the future, ");
    phrase_first_to_last(out, future);
    dsc_put(out, " UTC: is a clock wrong?");
}

bool phrase_warning(struct dsc_buffer *out, const struct digest *digest, size_t index)
{
    if (digest->incomplete && index-- == 0) {
        dsc_put(out, "This digest is incomplete. ");
        dsc_put_printable(out, digest->incomplete);
        return true;
    }
    if (index < digest->silent_count) {
        phrase_silent(out, digest, receivers_at(digest->receivers, index));
        return true;
    }
    index -= digest->silent_count;
    if (digest->has_watch && receivers_size(digest->receivers) == 0 && index-- == 0) {
        dsc_put(out, "Silent: no receiver has given any sign of life.");
        return true;
    }
    if (digest->future.calls > 0 && index == 0) {
        phrase_future(out, &digest->future);
        return true;
    }
    return false;
}
