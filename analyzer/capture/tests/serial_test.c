/* A pty stands in for the port, and tcsetattr below for a driver with a will of its own. */
#include "analyzer/live/serial.h"

#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <stdarg.h>
#include <sys/ioctl.h>
#include <sys/syscall.h>
#include <termios.h>
#include <unistd.h>

#include "analyzer/live/serial_lock.h"
#include "dissector/tests/test.h"

static void (*driver)(struct termios *settings);

/* NOLINTNEXTLINE(readability-inconsistent-declaration-parameter-name): libc's are reserved */
int tcsetattr(int descriptor, int when, const struct termios *wanted)
{
    int (*real)(int, int, const struct termios *);
    *(void **)&real = dlsym(RTLD_NEXT, "tcsetattr");
    struct termios settings = *wanted;
    if (driver) {
        driver(&settings);
    }
    return real(descriptor, when, &settings);
}

static int lowered_lines;

/* A pty has no modem lines. */
/* NOLINTNEXTLINE(readability-inconsistent-declaration-parameter-name): libc's are reserved */
int ioctl(int descriptor, unsigned long request, ...)
{
    va_list arguments;
    va_start(arguments, request);
    int *argument = va_arg(arguments, int *);
    va_end(arguments);
    lowered_lines |= request == TIOCMBIC ? *argument : 0;
    return (int)syscall(SYS_ioctl, descriptor, request, argument);
}

static int plug_in(void)
{
    const int master = posix_openpt(O_RDWR | O_NOCTTY | O_CLOEXEC);
    REQUIRE(master >= 0 && unlockpt(master) == 0);
    return master;
}

TEST(dtr_and_rts_are_lowered_unless_the_tnc_needs_them)
{
    const int master = plug_in();
    for (int handshake = 1; handshake >= 0; handshake--) {
        const int port = serial_claim(ptsname(master), handshake);
        CHECK(port >= 0);
        CHECK_NUMBER(lowered_lines, handshake ? 0 : TIOCM_DTR | TIOCM_RTS);
        close(port);
    }
    close(master);
}

static void keep_speed(struct termios *settings)
{
    (void)cfsetspeed(settings, B9600);
}

static void keep_echo(struct termios *settings)
{
    settings->c_lflag |= ECHO;
}

static void keep_flow_control(struct termios *settings)
{
    settings->c_iflag |= IXON;
}

TEST(a_port_that_takes_only_some_settings_is_refused)
{
    void (*const drivers[])(struct termios *) = {keep_speed, keep_echo, keep_flow_control};
    for (size_t i = 0; i < COUNT_OF(drivers); i++) {
        const int master = plug_in();
        driver = drivers[i];
        const int port = serial_open(ptsname(master), O_RDONLY, 921600);
        const int cause = errno;
        driver = NULL;
        CHECK_NUMBER(port, -1);
        CHECK_CONTAINS(serial_strerror(cause), "does not take this speed");
        close(master);
    }
}

TEST(an_earlier_programs_input_speed_does_not_stay)
{
    const int master = plug_in();
    struct termios settings;
    REQUIRE(tcgetattr(master, &settings) == 0);
    const tcflag_t slow_input = (tcflag_t)B300 << 16;
    settings.c_cflag = (settings.c_cflag & ~(tcflag_t)CIBAUD) | slow_input;
    REQUIRE(tcsetattr(master, TCSANOW, &settings) == 0);
    const int port = serial_open(ptsname(master), O_RDONLY, 19200);
    REQUIRE(port >= 0 && tcgetattr(port, &settings) == 0);
    CHECK((settings.c_cflag & CIBAUD) != slow_input);
    CHECK_NUMBER(cfgetospeed(&settings), B19200);
    close(port);
    close(master);
}

static void send_and_await(int master, int port, const char *text)
{
    REQUIRE(write(master, text, strlen(text)) == (ssize_t)strlen(text));
    REQUIRE(poll(&(struct pollfd){port, POLLIN, 0}, 1, 60000) == 1);
}

TEST(waiting_input_is_kept_only_if_it_was_not_translated)
{
    const int master = plug_in();
    const int cooked = open(ptsname(master), O_RDONLY | O_NOCTTY | O_CLOEXEC);
    char text[16] = "";
    send_and_await(master, cooked, "old\r");
    const int first = serial_open(ptsname(master), O_RDONLY, 9600);
    send_and_await(master, first, "new\r");
    const int second = serial_open(ptsname(master), O_RDONLY, 9600);
    CHECK(read(second, text, sizeof text - 1) > 0);
    CHECK_TEXT(text, "new\r");
    close(second);
    close(first);
    close(cooked);
    close(master);
}
