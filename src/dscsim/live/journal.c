#include "dscsim/live/journal.h"

#include "base/json_writer.h"
#include "base/timestamp.h"
#include "dscsim/live/command.h"
#include "dscsim/views/event_json.h"
#include "dscsim/views/event_text.h"
#include "dscsim/views/spoken_words.h"
#include "host/output.h"

#include <unistd.h>

static int64_t utc_ms(const struct journal *journal)
{
    return journal->controller->settings.start_utc_ms + journal->controller->now_ms;
}

/* The line has no at=, which would make dscmod put silence before it. */
static void put_line(struct dsc_buffer *out, const struct journal *journal,
                     const struct signal *signal)
{
    struct dsc_symbol_line line = wording_symbol_line(signal);
    line.attributes.has_time = true;
    line.attributes.time_ms = utc_ms(journal);
    dsc_put_symbol_line(out, &line);
}

static void put_words(struct dsc_buffer *out, const struct journal *journal,
                      const struct sim_event *event)
{
    const struct controller *controller = journal->controller;
    for (size_t i = 0; i < controller->task_count; i++) {
        const struct task *task = controller->tasks[i];
        if (task->number == event->station)
            put_spoken_words(out, &task->plan.settings, task->plan.role.mmsi, event->signal,
                             event->t_ms);
    }
}

static void write_json(struct journal *journal, const struct sim_event *event)
{
    struct dsc_buffer *out = &journal->out;
    struct dsc_buffer *scratch = &journal->scratch;
    json_begin_event(out, scratch, event, journal->controller->role.name);
    dsc_json_time(out, "time", utc_ms(journal));
    if (event->station)
        dsc_json_integer(out, "procedure", event->station);
    dsc_buffer_clear(scratch);
    if (event->kind == EVENT_PROMPT) {
        put_words(scratch, journal, event);
        dsc_json_string(out, "words", dsc_buffer_text(scratch));
    } else if (event->kind == EVENT_SEND && event->doomed) {
        dsc_json_boolean(out, "lost", true);
    } else if (event->kind == EVENT_SEND) {
        put_line(scratch, journal, event->signal);
        scratch->length -= scratch->length > 0;
        dsc_json_string(out, "line", dsc_buffer_text(scratch));
    }
    dsc_json_end_line(out);
    if (journal->json == JSON_TO_OUTPUT)
        dsc_write_record(out);
    else
        dsc_write_all(STDERR_FILENO, out->data, out->length);
    dsc_buffer_clear(out);
}

static void log_event(struct journal *journal, const struct sim_event *event)
{
    dsc_put_timestamp_seconds(&journal->out, utc_ms(journal));
    dsc_put_char(&journal->out, ' ');
    wording_put_event(&journal->out, event, WITH_NATURE);
    dsc_warn("%s%s (%s)", dsc_buffer_text(&journal->out), event->doomed ? ", which is lost" : "",
             event->clause);
    dsc_buffer_clear(&journal->out);
}

static void put_margin(struct journal *journal, int number)
{
    int64_t seconds = utc_ms(journal) % DAY_MS / SECOND_MS;
    dsc_put_format(&journal->out, "%02d:%02d:%02d ", (int)(seconds / 3600),
                   (int)(seconds / 60 % 60), (int)(seconds % 60));
    if (number)
        dsc_put_format(&journal->out, "[%d] ", number);
}

static void show_event(struct journal *journal, const struct sim_event *event)
{
    struct dsc_buffer *out = &journal->out;
    bool is_call = event->signal && !event->signal->speech;
    struct dsc_call call = is_call ? wording_call(event->signal) : (struct dsc_call){ 0 };
    if (event->kind == EVENT_IGNORE && controller_is_for(journal->controller, call.from))
        return; /* the operator has seen it go out */
    put_margin(journal, event->station);
    if (is_call) {
        dsc_put(out, event->kind == EVENT_SEND      ? "sends "
                     : event->kind == EVENT_RECEIVE ? "receives "
                                                    : "ignores ");
        wording_put_heard(out, &call, signal_has_lost_position(event->signal));
        wording_put_frequency(out, event->hz);
    } else {
        wording_put_event(out, event, WITH_NATURE);
    }
    if (is_call && event->text)
        dsc_put_format(out, ": %s", event->text);
    dsc_put_format(out, "%s (%s)", event->doomed ? ", which is lost" : "", event->clause);
    bool alarms = call.category == DSC_CATEGORY_DISTRESS || call.category == DSC_CATEGORY_URGENCY;
    dsc_put(out, alarms && event->kind == EVENT_RECEIVE && console_is_terminal(journal->console)
                     ? "\a\n"
                     : "\n");
    if (event->kind == EVENT_PROMPT) {
        dsc_buffer_clear(&journal->scratch);
        put_words(&journal->scratch, journal, event);
        wording_put_indented(out, dsc_buffer_text(&journal->scratch));
    }
    console_show(journal->console, out);
}

void journal_take(void *context, const struct sim_event *event)
{
    struct journal *journal = context;
    if (event->kind == EVENT_SEND && !event->doomed && journal->json != JSON_TO_OUTPUT) {
        put_line(&journal->out, journal, event->signal);
        dsc_write_record(&journal->out);
    }
    if (journal->json)
        write_json(journal, event);
    if (journal->console)
        show_event(journal, event);
    bool is_logged = journal->json == JSON_TO_ERRORS ||
                     (journal->console && !console_is_terminal(journal->console));
    if (journal->verbose ? !is_logged
                         : event->kind == EVENT_GIVE_UP && !is_logged && !journal->console)
        log_event(journal, event);
}

void journal_show_orders(struct journal *journal)
{
    const struct controller *controller = journal->controller;
    for (size_t i = 0; i < controller->task_count; i++) {
        const struct task *task = controller->tasks[i];
        unsigned orders = task_orders(task);
        bool is_news = orders != 0;
        for (size_t old = 0; old < journal->shown_count; old++)
            is_news &=
                journal->shown[old].number != task->number || journal->shown[old].orders != orders;
        if (is_news) {
            put_margin(journal, task->number);
            dsc_put(&journal->out, "options: ");
            command_put_orders(&journal->out, orders);
            dsc_put_char(&journal->out, '\n');
        }
    }
    console_show(journal->console, &journal->out);
    journal->shown_count = controller->task_count;
    for (size_t i = 0; i < controller->task_count; i++) {
        journal->shown[i].number = controller->tasks[i]->number;
        journal->shown[i].orders = task_orders(controller->tasks[i]);
    }
}
