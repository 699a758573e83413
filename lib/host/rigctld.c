/*
 * rigctld leaves a radio keyed when its client goes, and a stuck carrier blocks a distress channel.
 * So a guard process is told of every change, and releases the radio if the program falls silent.
 */
#include "host/rigctld.h"

#include "base/problem.h"
#include "host/diagnostics.h"

#include <errno.h>
#include <netdb.h>
#include <poll.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

enum { ANSWER_WITHIN_S = 2, HUNG_AFTER_MS = 3000, RELEASE_TRIES = 3, ANSWER_MAX_BYTES = 32 };

struct dsc_rigctld {
    const char *address;
    struct sockaddr_storage peer;
    socklen_t peer_size;
    int fd;
    bool keyed; /* or perhaps keyed */
    int guard_fd;
    pid_t guard;
};

static struct dsc_rigctld *open_rig;

/* The port, or NULL. */
static const char *split_address(const char *address, char host[NI_MAXHOST])
{
    const char *colon = strrchr(address, ':');
    if (colon == NULL || colon[1 + strspn(colon + 1, "0123456789")] != '\0')
        return NULL;
    const long port = strtol(colon + 1, NULL, 10);
    const bool bracketed = address[0] == '[' && colon[-1] == ']';
    const size_t length = (size_t)(colon - address) - (bracketed ? 2 : 0);
    if (port < 1 || port > UINT16_MAX || length == 0 || length >= NI_MAXHOST)
        return NULL;
    memcpy(host, address + bracketed, length);
    host[length] = '\0';
    return colon + 1;
}

bool dsc_is_rigctld_address(const char *address)
{
    char host[NI_MAXHOST];
    return split_address(address, host) != NULL;
}

static bool complain_of_errno(struct dsc_buffer *problem)
{
    if (errno == EAGAIN || errno == EINPROGRESS)
        return dsc_complain(problem, "no answer within %d seconds", ANSWER_WITHIN_S);
    return dsc_complain(problem, "%s", strerror(errno));
}

/* False with errno set. */
static bool reconnect(struct dsc_rigctld *rig)
{
    const struct timeval limit = { .tv_sec = ANSWER_WITHIN_S };
    if (rig->fd >= 0)
        close(rig->fd);
    rig->fd = socket(rig->peer.ss_family, SOCK_STREAM | SOCK_CLOEXEC, 0);
    return rig->fd >= 0 &&
           setsockopt(rig->fd, SOL_SOCKET, SO_SNDTIMEO, &limit, sizeof limit) == 0 &&
           setsockopt(rig->fd, SOL_SOCKET, SO_RCVTIMEO, &limit, sizeof limit) == 0 &&
           connect(rig->fd, (const struct sockaddr *)&rig->peer, rig->peer_size) == 0;
}

static bool find_peer(struct dsc_rigctld *rig, struct dsc_buffer *problem)
{
    char host[NI_MAXHOST];
    const char *port = split_address(rig->address, host);
    if (port == NULL)
        return dsc_complain(problem, "expected HOST:PORT");
    struct addrinfo *peers = NULL;
    const int error =
        getaddrinfo(host, port, &(struct addrinfo){ .ai_socktype = SOCK_STREAM }, &peers);
    if (error != 0)
        return dsc_complain(problem, "%s", gai_strerror(error));
    bool connected = false;
    for (const struct addrinfo *peer = peers; peer != NULL && !connected; peer = peer->ai_next) {
        memcpy(&rig->peer, peer->ai_addr, peer->ai_addrlen);
        rig->peer_size = peer->ai_addrlen;
        connected = reconnect(rig);
    }
    if (!connected)
        complain_of_errno(problem);
    freeaddrinfo(peers);
    return connected;
}

static bool set_ptt(const struct dsc_rigctld *rig, bool keyed, struct dsc_buffer *problem)
{
    const char *command = keyed ? "T 1\n" : "T 0\n";
    if (TEMP_FAILURE_RETRY(send(rig->fd, command, strlen(command), MSG_NOSIGNAL)) < 0)
        return complain_of_errno(problem);
    char answer[ANSWER_MAX_BYTES + 1] = "";
    for (size_t length = 0; length < ANSWER_MAX_BYTES && strchr(answer, '\n') == NULL; length++) {
        const ssize_t count = TEMP_FAILURE_RETRY(recv(rig->fd, answer + length, 1, 0));
        if (count < 0)
            return complain_of_errno(problem);
        if (count == 0)
            return dsc_complain(problem, "the connection was closed");
    }
    answer[strcspn(answer, "\r\n")] = '\0';
    return strcmp(answer, "RPRT 0") == 0 || dsc_complain(problem, "the answer was '%s'", answer);
}

/* On a new connection, since the old one may be broken or still owe an answer. */
static void release_anyhow(struct dsc_rigctld *rig)
{
    for (int i = 0; i < RELEASE_TRIES && rig->keyed; i++)
        rig->keyed = !reconnect(rig) || !set_ptt(rig, false, NULL);
    if (rig->keyed)
        dsc_fail(DSC_EXIT_FAILED,
                 "rigctld at %s: cannot release the radio; it may still be sending", rig->address);
    rig->keyed = false;
}

static _Noreturn void stand_guard(struct dsc_rigctld *rig, int program_fd)
{
    static const int ignored[] = { SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGPIPE };
    for (size_t i = 0; i < sizeof ignored / sizeof *ignored; i++)
        signal(ignored[i], SIG_IGN);
    setsid(); /* what is sent to the program's whole group must miss the guard */
    for (bool alive = true; alive;) {
        struct pollfd watched = { .fd = program_fd, .events = POLLIN };
        const bool hung = poll(&watched, 1, rig->keyed ? HUNG_AFTER_MS : -1) == 0;
        alive = hung || TEMP_FAILURE_RETRY(read(program_fd, &rig->keyed, sizeof rig->keyed)) > 0;
        if (hung || !alive)
            release_anyhow(rig);
    }
    _exit(0);
}

static bool start_guard(struct dsc_rigctld *rig, struct dsc_buffer *problem)
{
    int ends[2];
    if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends) != 0)
        return complain_of_errno(problem);
    rig->guard = fork();
    if (rig->guard < 0)
        return complain_of_errno(problem);
    close(ends[rig->guard == 0 ? 0 : 1]);
    if (rig->guard == 0)
        stand_guard(rig, ends[1]);
    rig->guard_fd = ends[0];
    return true;
}

static void tell_guard(const struct dsc_rigctld *rig)
{
    send(rig->guard_fd, &rig->keyed, sizeof rig->keyed, MSG_NOSIGNAL | MSG_DONTWAIT);
}

static void release_at_exit(void)
{
    if (open_rig != NULL)
        dsc_rigctld_destroy(open_rig);
}

struct dsc_rigctld *dsc_rigctld_create(const char *address)
{
    struct dsc_rigctld rig = { .address = address, .fd = -1 };
    struct dsc_buffer problem = { 0 };
    if (!find_peer(&rig, &problem) || !start_guard(&rig, &problem))
        dsc_die(DSC_EXIT_FAILED, "rigctld at %s: %s", address, dsc_buffer_text(&problem));
    open_rig = dsc_need_memory(malloc(sizeof rig));
    *open_rig = rig;
    atexit(release_at_exit);
    return open_rig;
}

void dsc_rigctld_destroy(struct dsc_rigctld *rig)
{
    open_rig = NULL;
    release_anyhow(rig);
    tell_guard(rig);
    close(rig->guard_fd);
    waitpid(rig->guard, NULL, 0);
    close(rig->fd);
    free(rig);
}

void dsc_rigctld_key(struct dsc_rigctld *rig, bool keyed)
{
    const bool changes = keyed != rig->keyed;
    rig->keyed = rig->keyed || keyed;
    if (rig->keyed)
        tell_guard(rig);
    if (!changes)
        return;
    /* rigctld may have been restarted since the last call. */
    struct dsc_buffer problem = { 0 };
    if (!set_ptt(rig, keyed, NULL)) {
        const bool connected = reconnect(rig) || complain_of_errno(&problem);
        if (!connected || !set_ptt(rig, keyed, &problem))
            dsc_die(DSC_EXIT_FAILED, "rigctld at %s: cannot %s the radio: %s", rig->address,
                    keyed ? "key" : "release", dsc_buffer_text(&problem));
    }
    rig->keyed = keyed;
    tell_guard(rig);
}
