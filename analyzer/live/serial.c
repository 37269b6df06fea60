#include "analyzer/live/serial.h"

#include <fcntl.h>

#include "analyzer/base/descriptor.h"

static speed_t speed_of(uint32_t baud)
{
    static const struct {
        uint32_t baud;
        speed_t speed;
    } speeds[] = {{300, B300},      {600, B600},       {1200, B1200},     {2400, B2400},
                  {4800, B4800},    {9600, B9600},     {19200, B19200},   {38400, B38400},
                  {57600, B57600},  {115200, B115200}, {230400, B230400}, {460800, B460800},
                  {921600, B921600}};
    for (size_t i = 0; i < COUNT_OF(speeds); i++) {
        if (speeds[i].baud == baud) {
            return speeds[i].speed;
        }
    }
    return B0;
}

bool serial_has_speed(uint32_t baud)
{
    return speed_of(baud) != B0;
}

static bool treat_input_alike(const struct termios *a, const struct termios *b)
{
    const tcflag_t input = PARMRK | ISTRIP | INLCR | IGNCR | ICRNL | IXON;
    const tcflag_t local = ICANON | ISIG | IEXTEN;
    return ((a->c_iflag ^ b->c_iflag) & input) == 0 && ((a->c_lflag ^ b->c_lflag) & local) == 0;
}

/* tcsetattr succeeds if any one setting took, and a driver puts another speed in place of one that
 * it lacks. CLOCAL is not compared, since a port without modem lines need not keep it. */
static bool check_taken(int descriptor, const struct termios *wanted)
{
    struct termios taken;
    if (tcgetattr(descriptor, &taken) != 0) {
        return false;
    }
    errno = ENOTSUP;
    return treat_input_alike(&taken, wanted) && cfgetispeed(&taken) == cfgetispeed(wanted) &&
           cfgetospeed(&taken) == cfgetospeed(wanted) && !(taken.c_iflag & IXOFF) &&
           !(taken.c_oflag & OPOST) && !(taken.c_lflag & ECHO) &&
           (taken.c_cflag & (CSIZE | PARENB | CRTSCTS | CREAD)) == (CS8 | CREAD);
}

static bool make_raw(int descriptor, uint32_t baud, const struct termios *found)
{
    /* cfmakeraw leaves IXOFF, with which the kernel itself would write to the TNC; and cfsetspeed
     * may leave a separate input speed in CIBAUD. */
    struct termios settings = *found;
    cfmakeraw(&settings);
    settings.c_iflag &= ~(tcflag_t)(IXOFF | IXANY);
    settings.c_cflag &= ~(tcflag_t)(CRTSCTS | CSTOPB | CIBAUD);
    settings.c_cflag |= CLOCAL | CREAD;
    if (cfsetspeed(&settings, speed_of(baud)) != 0 ||
        tcsetattr(descriptor, TCSANOW, &settings) != 0 || !check_taken(descriptor, &settings)) {
        return false;
    }
    /* What came in before was edited as if it were typed, and KISS has no checksum to show it. */
    return treat_input_alike(found, &settings) || tcflush(descriptor, TCIFLUSH) == 0;
}

bool serial_set_up(int descriptor, uint32_t baud, struct termios *found)
{
    if (tcgetattr(descriptor, found) != 0) {
        return false;
    }
    const bool done = make_raw(descriptor, baud, found);
    if (!done) {
        const int cause = errno;
        (void)tcsetattr(descriptor, TCSANOW, found);
        errno = cause;
    }
    return done;
}

const char *serial_strerror(int cause)
{
    return cause == ENOTSUP ? "the port does not take this speed, or eight untranslated bits"
                            : g_strerror(cause);
}

int serial_open(const char *path, int access, uint32_t baud)
{
    int descriptor = open(path, access | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
    struct termios found;
    if (descriptor >= 0 && !serial_set_up(descriptor, baud, &found)) {
        close_descriptor(&descriptor);
    }
    return descriptor;
}
