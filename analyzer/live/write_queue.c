#include "analyzer/live/write_queue.h"

#include <fcntl.h>
#include <sys/mman.h>
#include <sys/time.h>

#include "analyzer/base/descriptor.h"
#include "analyzer/live/clock.h"

enum {
    WRITE_MICROSECONDS = 10000,
    POLL_MILLISECONDS = 100
};

/* A reader that takes nothing for this long has stopped. */
static const Time stall_timeout = 2 * SECOND;

/* The longest wait for a slow reader once an ending signal has come. */
static const Time longest_final_wait = 20 * SECOND;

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

WriteQueue *write_queue_new(int descriptor)
{
    const sigset_t set = one_signal(SIGALRM);
    (void)sigaction(SIGALRM, &(struct sigaction){.sa_handler = on_alarm, .sa_mask = set}, NULL);
    (void)sigprocmask(SIG_UNBLOCK, &set, NULL);
    return g_memdup2(&(WriteQueue){.descriptor = descriptor}, sizeof(WriteQueue));
}

static void discard_all(WriteQueue *queue)
{
    g_queue_clear_full(&queue->batches, (GDestroyNotify)g_byte_array_unref);
    queue->sent = queue->queued = 0;
}

void write_queue_free(WriteQueue *queue)
{
    discard_all(queue);
    g_free(queue);
}

struct pollfd write_queue_wait(const WriteQueue *queue)
{
    return (struct pollfd){queue->queued > 0 ? queue->descriptor : -1, POLLOUT, 0};
}

/* O_NONBLOCK would also change the descriptor for the shell that shares it, and poll promises
 * space for only some octets. So a timer interrupts the write; it repeats in case it comes too
 * soon. */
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

static void advance(WriteQueue *queue, size_t count)
{
    const GByteArray *first = g_queue_peek_head(&queue->batches);
    queue->moved_at = time_since_boot();
    queue->queued -= count;
    queue->sent += count;
    if (queue->sent == first->len) {
        g_byte_array_unref(g_queue_pop_head(&queue->batches));
        queue->sent = 0;
    }
    if (queue->problem != EAGAIN || queue->queued == 0) {
        queue->problem = 0;
    }
}

static bool await_writable(const WriteQueue *queue, int milliseconds)
{
    struct pollfd writable = write_queue_wait(queue);
    return poll(&writable, 1, milliseconds) == 1;
}

bool write_queue_flush(WriteQueue *queue)
{
    ssize_t written = 1;
    while (queue->queued > 0 && written > 0 && await_writable(queue, 0)) {
        const GByteArray *first = g_queue_peek_head(&queue->batches);
        written = write_briefly(queue->descriptor,
                                bytes_after((Bytes){first->data, first->len}, queue->sent));
        if (written > 0) {
            advance(queue, (size_t)written);
        }
    }
    if (written < 0) {
        queue->problem = errno;
        discard_all(queue);
        errno = queue->problem;
    }
    return written >= 0;
}

/* The signal may come from the reader itself, which starts to read only then. */
static bool is_worth_waiting(WriteQueue *queue, bool blocking)
{
    if (!queue->ending && ending_is_pending()) {
        queue->ending = true;
        queue->moved_at = time_since_boot();
    }
    const bool moves = time_since_boot() - queue->moved_at < stall_timeout;
    return queue->ending ? moves && queue->waited < longest_final_wait : moves || blocking;
}

static bool shorten_to(WriteQueue *queue, size_t size, bool blocking)
{
    while (queue->queued > size && write_queue_flush(queue) && queue->queued > size) {
        if (!is_worth_waiting(queue, blocking)) {
            return false;
        }
        const Time start = time_since_boot();
        (void)await_writable(queue, POLL_MILLISECONDS);
        queue->waited += queue->ending ? time_since_boot() - start : 0;
    }
    return true;
}

bool write_queue_drain(WriteQueue *queue)
{
    return shorten_to(queue, 0, true);
}

/* A pipe takes a batch of up to PIPE_BUF whole or not at all, so no short piece is cut in two. */
static void enqueue(WriteQueue *queue, Bytes piece)
{
    GByteArray *last = g_queue_peek_tail(&queue->batches);
    if (!last) {
        queue->moved_at = time_since_boot();
    }
    if (!last || last->len + piece.length > PIPE_BUF) {
        g_queue_push_tail(&queue->batches, last = g_byte_array_new());
    }
    g_byte_array_append(last, piece.data, (guint)piece.length);
    queue->queued += piece.length;
}

/* Refusing lasts until the queue is empty, which makes one gap and not many. */
bool write_queue_add(WriteQueue *queue, Bytes piece)
{
    if (queue->problem == EAGAIN || !shorten_to(queue, WRITE_QUEUE_LIMIT, queue->blocking)) {
        queue->refused++;
        errno = queue->problem = EAGAIN;
        return false;
    }
    if (piece.length > 0) {
        enqueue(queue, piece);
    }
    return true;
}

typedef struct {
    WriteQueue *queue;
    GString *line;
} LineStream;

static ssize_t write_stream(void *cookie, const char *text, size_t length)
{
    const LineStream *stream = cookie;
    GString *line = stream->line;
    for (const char *end = text + length; text < end;) {
        const char *newline = memchr(text, '\n', (size_t)(end - text));
        const char *next = newline ? newline + 1 : end;
        g_string_append_len(line, text, next - text);
        text = next;
        if (newline) {
            (void)write_queue_add(stream->queue, (Bytes){(const uint8_t *)line->str, line->len});
            g_string_truncate(line, 0);
        }
    }
    (void)write_queue_flush(stream->queue);
    return (ssize_t)length;
}

static int close_stream(void *cookie)
{
    LineStream *stream = cookie;
    g_string_free(stream->line, true);
    g_free(stream);
    return 0;
}

FILE *write_queue_open_stream(WriteQueue *queue)
{
    LineStream *cookie = g_memdup2(&(LineStream){queue, g_string_new(NULL)}, sizeof(LineStream));
    FILE *stream = fopencookie(
        cookie, "w", (cookie_io_functions_t){.write = write_stream, .close = close_stream});
    if (!stream) {
        g_error("out of memory");
    }
    return stream;
}

static void add_file(WriteQueue *queue, int file)
{
    const off_t size = lseek(file, 0, SEEK_CUR);
    g_autofree uint8_t *data = size > 0 ? g_malloc((size_t)size) : NULL;
    const ssize_t length = data ? pread(file, data, (size_t)size, 0) : 0;
    if (length > 0) {
        (void)write_queue_add(queue, (Bytes){data, (size_t)length});
        (void)write_queue_flush(queue);
    }
}

/* Ctrl-Z is held back, since a handler for it would want the real terminal. */
Diversion write_queue_divert(const WriteQueue *queue)
{
    Diversion diversion = {.real = fcntl(queue->descriptor, F_DUPFD_CLOEXEC, 0)};
    const sigset_t held = one_signal(SIGTSTP);
    (void)sigprocmask(SIG_BLOCK, &held, &diversion.earlier_mask);
    diversion.file = diversion.real >= 0 ? memfd_create("diverted", MFD_CLOEXEC) : -1;
    if (diversion.file >= 0) {
        (void)dup2(diversion.file, queue->descriptor);
    }
    return diversion;
}

void write_queue_restore(WriteQueue *queue, Diversion *diversion)
{
    if (diversion->file >= 0) {
        (void)dup2(diversion->real, queue->descriptor);
        add_file(queue, diversion->file);
        close(diversion->file);
    }
    close_descriptor(&diversion->real);
    (void)sigprocmask(SIG_SETMASK, &diversion->earlier_mask, NULL);
}
