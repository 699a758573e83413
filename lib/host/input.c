#include "host/input.h"

#include "host/clock.h"
#include "host/output.h"
#include "host/stop.h"
#include "text/lines.h"
#include "text/torn/torn.h"

#include <ctype.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdlib.h>
#include <termios.h>
#include <unistd.h>

enum {
    READ_BYTES = 1 << 16,
    NO_FILE = -1,
    /* A crash can leave a few lines of rubbish in a log, which must not cost the rest of it. */
    BINARY_LINES_TOLERATED = 8,
    ENDLESS_LINE_PARTS = 256,
};

struct dsc_input {
    char *const *paths;
    size_t paths_left;
    int64_t deadline_ms;
    bool seamless;
    struct dsc_abandoned abandoned;
    struct dsc_buffer problem;
    char block[READ_BYTES];

    /* The file being read. */
    int fd;
    struct dsc_lines *lines;
    struct dsc_place place;
    struct dsc_bytes unread;
    bool is_port;
    bool begun;
    bool exhausted;
    unsigned long binary_lines;
    unsigned parts_skipped; /* of a line that was refused, until its end */
    struct dsc_seams seams;
    char *rest; /* of the line in hand, up to `rest_end`; NULL when it has all been handed on */
    char *rest_end;
    struct dsc_buffer half;
};

#define AUDIO "audio, not text; dscdemod reads audio"
#define LOG "a line of an NMEA or YaDD log, not symbols; dscdec reads such logs"

/* What gets handed to a reader of text by mistake. */
static const struct {
    const char *magic;
    const char *advice;
} MISTAKES[] = {
    { "RIFF", AUDIO },
    { "RF64", AUDIO },
    { "fLaC", AUDIO },
    { "OggS", AUDIO },
    { "ID3\3", AUDIO },
    { "ID3\4", AUDIO },
    { "\xFF\xFB", AUDIO }, /* the first frame of an MP3, in its three versions */
    { "\xFF\xF3", AUDIO },
    { "\xFF\xE3", AUDIO },
    { "\x1F\x8B", "compressed, not text; pipe it through zcat" },
    { "PK\3\4", "a spreadsheet or an archive, not text" },
};

struct dsc_input *dsc_input_create(char *const *paths, size_t count)
{
    static char *const standard_input[] = { "-" };
    struct dsc_input *input = dsc_need_memory(calloc(1, sizeof *input));
    input->paths = count > 0 ? paths : standard_input;
    input->paths_left = count > 0 ? count : 1;
    input->deadline_ms = INT64_MAX;
    input->fd = NO_FILE;
    return input;
}

void dsc_input_rule_out_seams(struct dsc_input *input)
{
    input->seamless = true;
}

static void close_file(struct dsc_input *input)
{
    if (input->fd > STDIN_FILENO)
        close(input->fd);
    input->fd = NO_FILE;
    dsc_lines_destroy(input->lines);
    input->lines = NULL;
}

void dsc_input_destroy(struct dsc_input *input)
{
    close_file(input);
    dsc_buffer_free(&input->problem);
    dsc_buffer_free(&input->half);
    free(input);
}

static void abandon_file(struct dsc_input *input, const char *reason)
{
    dsc_fail(DSC_EXIT_USAGE, "%s: %s", input->place.file, reason);
    if (input->abandoned.count++ == 0)
        input->abandoned.first = input->place;
    close_file(input);
}

/* A person's terminal controls this process, or at least was inherited open for writing too. */
static bool is_serial_port(int fd)
{
    return isatty(fd) && tcgetpgrp(fd) < 0 && (fcntl(fd, F_GETFL) & O_ACCMODE) == O_RDONLY;
}

/* By default a port echoes, and a radio may obey a DSC sentence that comes back to it. It also
 * takes some bytes of noise for keys, which erase what has come or end the input. */
static void make_raw(int fd)
{
    struct termios port;
    if (tcgetattr(fd, &port) != 0)
        return;
    port.c_lflag &= ~(tcflag_t)(ECHO | ECHONL | ICANON | ISIG | IEXTEN);
    port.c_iflag &= ~(tcflag_t)(BRKINT | IXON | IXOFF | ICRNL | INLCR | IGNCR);
    port.c_cc[VMIN] = 1;
    port.c_cc[VTIME] = 0;
    tcsetattr(fd, TCSANOW, &port);
}

static void open_next_file(struct dsc_input *input)
{
    const char *path = *input->paths++;
    const bool standard = strcmp(path, "-") == 0;
    input->paths_left--;
    input->place = (struct dsc_place){ .file = standard ? "stdin" : path };
    input->unread = (struct dsc_bytes){ input->block, input->block };
    input->seams = (struct dsc_seams){ 0 };
    input->begun = input->exhausted = false;
    input->binary_lines = input->parts_skipped = 0;
    input->lines = dsc_need_memory(dsc_lines_create());
    dsc_flush_records();
    input->fd = standard ? STDIN_FILENO : open(path, O_RDONLY | O_CLOEXEC | O_NOCTTY);
    if (input->fd == NO_FILE) {
        abandon_file(input, strerror(errno));
        return;
    }
    input->is_port = is_serial_port(input->fd);
    if (input->is_port)
        make_raw(input->fd);
    if (isatty(input->fd))
        dsc_lines_rule_out_utf16(input->lines);
}

static void check_opening(struct dsc_input *input, size_t count)
{
    input->begun = true;
    for (size_t i = 0; i < DSC_COUNT(MISTAKES); i++) {
        const size_t length = strlen(MISTAKES[i].magic);
        if (count >= length && memcmp(input->block, MISTAKES[i].magic, length) == 0)
            abandon_file(input, MISTAKES[i].advice);
    }
}

static int ms_to_deadline(const struct dsc_input *input)
{
    if (input->deadline_ms == INT64_MAX)
        return DSC_WAIT_FOREVER;
    const int64_t left_ms = input->deadline_ms - dsc_monotonic_ms();
    if (left_ms < 0)
        return 0;
    return left_ms < INT_MAX ? (int)left_ms : INT_MAX;
}

/* False at the deadline. */
static bool read_block(struct dsc_input *input)
{
    dsc_flush_records();
    const enum dsc_wait wait = dsc_wait_readable(input->fd, ms_to_deadline(input));
    if (wait == DSC_WAIT_TIMED_OUT)
        return false;
    if (wait == DSC_WAIT_STOPPED) {
        close_file(input);
        input->paths_left = 0;
        return true;
    }
    const ssize_t count = read(input->fd, input->block, sizeof input->block);
    if (count > 0) {
        input->unread = (struct dsc_bytes){ input->block, input->block + count };
        if (!input->begun && !input->is_port)
            check_opening(input, (size_t)count);
    } else if (count == 0) {
        input->exhausted = true;
        if (input->is_port)
            dsc_warn("%s: the port has hung up", input->place.file);
    } else if (errno != EINTR && errno != EAGAIN) {
        abandon_file(input, strerror(errno));
    }
    return true;
}

void dsc_input_refuse_long_line(struct dsc_input *input)
{
    dsc_flush_records();
    dsc_refuse(input->place, "the line is too long: the limit is %d bytes", DSC_LINE_MAX_BYTES);
    input->parts_skipped = 1;
}

static void skip_part(struct dsc_input *input, const struct dsc_line *part)
{
    input->parts_skipped = part->continues ? input->parts_skipped + 1 : 0;
    if (input->parts_skipped >= ENDLESS_LINE_PARTS)
        abandon_file(input, "not text: a line never ends");
}

static void report_fault(struct dsc_input *input, const struct dsc_line *line)
{
    dsc_flush_records();
    if (line->fault == DSC_LINE_NO_MEMORY)
        dsc_die(DSC_EXIT_FAILED, "out of memory");
    if (line->continues)
        dsc_input_refuse_long_line(input);
    else if (!input->is_port && ++input->binary_lines > BINARY_LINES_TOLERATED &&
             input->binary_lines > input->place.line / 4)
        abandon_file(input, "not text: the rest is skipped");
    else
        dsc_refuse(input->place, "not text in UTF-8, UTF-16 or Windows-1252");
}

/* A sentence of NMEA that has a checksum can be trusted in spite of the noise around it. Each byte
 * of that becomes a question mark. */
static bool salvage_sentence(const struct dsc_line *line)
{
    if (line->fault != DSC_LINE_NOT_TEXT || line->continues)
        return false;
    for (size_t i = 0; i < line->length; i++)
        if (!isprint((unsigned char)line->text[i]))
            line->text[i] = '?';
    return dsc_holds_nmea(line->text) && strchr(line->text, '*');
}

/* The next piece of the line in hand, which ends at a seam, at a NUL or with the line. */
static char *next_piece(struct dsc_input *input)
{
    char *piece = input->rest;
    const size_t seam = input->seamless ? 0 : dsc_find_seam(&input->seams, piece);
    const size_t length = seam > 0 ? seam : strlen(piece);
    input->place.torn = piece + length < input->rest_end;
    input->rest = input->place.torn ? piece + length : NULL;
    if (!input->place.torn)
        return piece;

    while (input->rest < input->rest_end && *input->rest == '\0')
        input->rest++;
    dsc_flush_records();
    dsc_warn_at(input->place, "the line is torn: %s",
                seam > 0 ? "a record begins in the middle of it, and is read from there"
                         : "it holds NULs, which are passed over");
    dsc_buffer_clear(&input->half);
    dsc_put_bytes(&input->half, piece, length);
    dsc_put_char(&input->half, '\0');
    dsc_trim_half(dsc_need_memory(input->half.failed ? NULL : input->half.data));
    return input->half.data;
}

char *dsc_input_part(struct dsc_input *input, bool *continues)
{
    while (!dsc_input_ended(input)) {
        struct dsc_line line;
        if (input->rest) {
            *continues = false;
            return next_piece(input);
        }
        if (input->fd == NO_FILE) {
            open_next_file(input);
        } else if (input->exhausted ? dsc_lines_finish(input->lines, &line)
                                    : dsc_lines_take(input->lines, &input->unread, &line)) {
            const bool is_part = line.continues || line.number == input->place.line;
            input->place = (struct dsc_place){ .file = input->place.file, .line = line.number };
            *continues = line.continues;
            if (input->parts_skipped > 0) {
                skip_part(input, &line);
            } else if (line.fault > DSC_LINE_HAS_NULS && !salvage_sentence(&line)) {
                report_fault(input, &line);
            } else if (is_part && line.fault == DSC_LINE_INTACT) {
                return line.text;
            } else {
                input->rest = line.text;
                input->rest_end = line.text + line.length;
            }
        } else if (input->exhausted) {
            close_file(input);
        } else if (!read_block(input)) {
            break;
        }
    }
    return NULL;
}

char *dsc_input_line(struct dsc_input *input)
{
    bool continues = false;
    char *text = NULL;
    while ((text = dsc_input_part(input, &continues)) && continues)
        dsc_input_refuse_long_line(input);
    return text;
}

bool dsc_input_symbol_line(struct dsc_input *input, struct dsc_symbol_line *line)
{
    for (char *text = NULL; (text = dsc_input_line(input));) {
        const bool is_log = dsc_is_log_line(text);
        const enum dsc_parse_result parsed = dsc_parse_symbol_line(text, line, &input->problem);
        if (parsed == DSC_PARSED && !line->heartbeat)
            return true;
        if (parsed == DSC_PARSED_BADLY) {
            dsc_flush_records();
            dsc_refuse(input->place, "%s", is_log ? LOG : dsc_buffer_text(&input->problem));
        }
    }
    return false;
}

struct dsc_place dsc_input_place(const struct dsc_input *input)
{
    return input->place;
}

void dsc_input_set_deadline(struct dsc_input *input, int64_t deadline_ms)
{
    input->deadline_ms = deadline_ms;
}

bool dsc_input_ended(const struct dsc_input *input)
{
    return input->fd == NO_FILE && input->paths_left == 0;
}

struct dsc_abandoned dsc_input_abandoned(const struct dsc_input *input)
{
    return input->abandoned;
}
