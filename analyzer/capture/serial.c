#include "analyzer/capture/serial.h"

#include <errno.h>
#include <fcntl.h>
#include <termios.h>
#include <unistd.h>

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

static bool make_raw(int descriptor, uint32_t baud)
{
    struct termios settings;
    if (tcgetattr(descriptor, &settings) != 0) {
        return false;
    }
    /* cfmakeraw leaves IXOFF, with which the kernel itself would write to the TNC. */
    cfmakeraw(&settings);
    settings.c_iflag &= ~(tcflag_t)(IXOFF | IXANY);
    settings.c_cflag &= ~(tcflag_t)(CRTSCTS | CSTOPB);
    settings.c_cflag |= CLOCAL | CREAD;
    return cfsetspeed(&settings, speed_of(baud)) == 0 &&
           tcsetattr(descriptor, TCSANOW, &settings) == 0;
}

int serial_open(const char *path, int access, uint32_t baud)
{
    const int descriptor = open(path, access | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
    if (descriptor >= 0 && !make_raw(descriptor, baud)) {
        const int problem = errno;
        close(descriptor);
        errno = problem;
        return -1;
    }
    return descriptor;
}
