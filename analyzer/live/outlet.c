#include "analyzer/live/outlet.h"

#include <errno.h>
#include <fcntl.h>
#include <sys/mman.h>
#include <sys/time.h>

#include "analyzer/base/descriptor.h"
#include "analyzer/live/clock.h"

enum {
    WRITE_MICROSECONDS = 10000,
    NAP_MILLISECONDS = 100
};

/* A reader that takes nothing for this long has stopped. */
static const Time patience = 2 * SECOND;

/* Nor may a very slow one put off the end for ever. */
static const Time longest_farewell = 20 * SECOND;

bool ending_is_pending(void)
{
    const sigset_t endings = ending_signals();
    sigset_t pending;
    sigemptyset(&pending);
    (void)sigpending(&pending);
    return (sigismember(&pending, SIGINT) == 1) || (sigismember(&pending, SIGTERM) == 1) ||
           (sigismember(&pending, SIGHUP) == 1 && sigismember(&endings, SIGHUP) == 1);
}

static void on_alarm(int number)
{
    (void)number;
}

Outlet *outlet_new(int descriptor)
{
    const sigset_t set = one_signal(SIGALRM);
    (void)sigaction(SIGALRM, &(struct sigaction){.sa_handler = on_alarm, .sa_mask = set}, NULL);
    (void)sigprocmask(SIG_UNBLOCK, &set, NULL);
    return g_memdup2(&(Outlet){.descriptor = descriptor}, sizeof(Outlet));
}

static void free_batch(void *batch)
{
    g_byte_array_unref(batch);
}

static void empty(Outlet *outlet)
{
    g_queue_clear_full(&outlet->batches, free_batch);
    outlet->sent = outlet->queued = 0;
}

void outlet_free(Outlet *outlet)
{
    empty(outlet);
    g_free(outlet);
}

struct pollfd outlet_wait(const Outlet *outlet)
{
    return (struct pollfd){outlet->queued > 0 ? outlet->descriptor : -1, POLLOUT, 0};
}

/* O_NONBLOCK would also change the descriptor for the shell that shares it, and poll promises room
 * for only some octets. So a timer interrupts the write; it repeats in case it comes too soon. */
static ssize_t write_briefly(int descriptor, Bytes bytes)
{
    const struct timeval interval = {0, WRITE_MICROSECONDS};
    (void)setitimer(ITIMER_REAL, &(struct itimerval){interval, interval}, NULL);
    const ssize_t written = write(descriptor, bytes.data, bytes.length);
    const int cause = errno;
    (void)setitimer(ITIMER_REAL, &(struct itimerval){{0, 0}, {0, 0}}, NULL);
    errno = cause;
    return written < 0 && (cause == EINTR || cause == EAGAIN) ? 0 : written;
}

static void advance(Outlet *outlet, size_t count)
{
    const GByteArray *first = g_queue_peek_head(&outlet->batches);
    outlet->moved_at = time_since_boot();
    outlet->queued -= count;
    outlet->sent += count;
    if (outlet->sent == first->len) {
        free_batch(g_queue_pop_head(&outlet->batches));
        outlet->sent = 0;
    }
    if (outlet->problem != EAGAIN || outlet->queued == 0) {
        outlet->problem = 0;
    }
}

static bool await_room(const Outlet *outlet, int milliseconds)
{
    struct pollfd room = outlet_wait(outlet);
    return poll(&room, 1, milliseconds) == 1;
}

bool outlet_flush(Outlet *outlet)
{
    ssize_t written = 1;
    while (outlet->queued > 0 && written > 0 && await_room(outlet, 0)) {
        const GByteArray *first = g_queue_peek_head(&outlet->batches);
        written = write_briefly(outlet->descriptor,
                                bytes_after((Bytes){first->data, first->len}, outlet->sent));
        if (written > 0) {
            advance(outlet, (size_t)written);
        }
    }
    if (written < 0) {
        outlet->problem = errno;
        empty(outlet);
        errno = outlet->problem;
    }
    return written >= 0;
}

/* The signal may come from the reader itself, which starts to read only then. */
static bool is_worth_waiting(Outlet *outlet, bool patient)
{
    if (!outlet->ending && ending_is_pending()) {
        outlet->ending = true;
        outlet->moved_at = time_since_boot();
    }
    const bool moves = time_since_boot() - outlet->moved_at < patience;
    return outlet->ending ? moves && outlet->waited < longest_farewell : moves || patient;
}

static bool shorten_to(Outlet *outlet, size_t size, bool patient)
{
    while (outlet->queued > size && outlet_flush(outlet) && outlet->queued > size) {
        if (!is_worth_waiting(outlet, patient)) {
            return false;
        }
        const Time start = time_since_boot();
        (void)await_room(outlet, NAP_MILLISECONDS);
        outlet->waited += outlet->ending ? time_since_boot() - start : 0;
    }
    return true;
}

bool outlet_drain(Outlet *outlet)
{
    return shorten_to(outlet, 0, true);
}

/* A pipe takes a batch of up to PIPE_BUF whole or not at all, so giving up tears no short piece. */
static void enqueue(Outlet *outlet, Bytes piece)
{
    GByteArray *last = g_queue_peek_tail(&outlet->batches);
    if (!last) {
        outlet->moved_at = time_since_boot();
    }
    if (!last || last->len + piece.length > PIPE_BUF) {
        g_queue_push_tail(&outlet->batches, last = g_byte_array_new());
    }
    g_byte_array_append(last, piece.data, (guint)piece.length);
    outlet->queued += piece.length;
}

/* Refusing lasts until the queue is empty, which makes one gap and not many. */
bool outlet_add(Outlet *outlet, Bytes piece)
{
    if (outlet->problem == EAGAIN || !shorten_to(outlet, OUTLET_LIMIT, outlet->patient)) {
        outlet->refused++;
        errno = outlet->problem = EAGAIN;
        return false;
    }
    if (piece.length > 0) {
        enqueue(outlet, piece);
    }
    return true;
}

typedef struct {
    Outlet *outlet;
    GString *line;
} Stream;

static ssize_t write_stream(void *cookie, const char *text, size_t length)
{
    const Stream *stream = cookie;
    GString *line = stream->line;
    for (const char *end = text + length; text < end;) {
        const char *newline = memchr(text, '\n', (size_t)(end - text));
        const char *next = newline ? newline + 1 : end;
        g_string_append_len(line, text, next - text);
        text = next;
        if (newline) {
            (void)outlet_add(stream->outlet, (Bytes){(const uint8_t *)line->str, line->len});
            g_string_truncate(line, 0);
        }
    }
    (void)outlet_flush(stream->outlet);
    return (ssize_t)length;
}

static int close_stream(void *cookie)
{
    Stream *stream = cookie;
    g_string_free(stream->line, true);
    g_free(stream);
    return 0;
}

FILE *outlet_open_stream(Outlet *outlet)
{
    Stream *cookie = g_memdup2(&(Stream){outlet, g_string_new(NULL)}, sizeof(Stream));
    FILE *stream = fopencookie(
        cookie, "w", (cookie_io_functions_t){.write = write_stream, .close = close_stream});
    if (!stream) {
        g_error("out of memory");
    }
    return stream;
}

static void add_file(Outlet *outlet, int file)
{
    const off_t size = lseek(file, 0, SEEK_CUR);
    g_autofree uint8_t *data = size > 0 ? g_malloc((size_t)size) : NULL;
    const ssize_t length = data ? pread(file, data, (size_t)size, 0) : 0;
    if (length > 0) {
        (void)outlet_add(outlet, (Bytes){data, (size_t)length});
        (void)outlet_flush(outlet);
    }
}

/* Ctrl-Z is held back, since a handler for it would want the real terminal. */
/* Ctrl-Z is held back, since a handler for it would want the real terminal. */
Diversion outlet_divert(const Outlet *outlet)
{
    Diversion diversion = {.real = fcntl(outlet->descriptor, F_DUPFD_CLOEXEC, 0)};
    const sigset_t held = one_signal(SIGTSTP);
    (void)sigprocmask(SIG_BLOCK, &held, &diversion.earlier_mask);
    diversion.file = diversion.real >= 0 ? memfd_create("diverted", MFD_CLOEXEC) : -1;
    if (diversion.file >= 0) {
        (void)dup2(diversion.file, outlet->descriptor);
    }
    return diversion;
}

void outlet_restore(Outlet *outlet, const Diversion *diversion)
{
    if (diversion->file >= 0) {
        (void)dup2(diversion->real, outlet->descriptor);
        add_file(outlet, diversion->file);
        close(diversion->file);
    }
    close_if_open(diversion->real);
    (void)sigprocmask(SIG_SETMASK, &diversion->earlier_mask, NULL);
}
