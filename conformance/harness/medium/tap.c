#include "conformance/harness/medium/tap.h"

#include <arpa/inet.h>
#include <fcntl.h>
#include <linux/if_packet.h>
#include <linux/if_tun.h>
#include <sys/ioctl.h>

#include "conformance/posix/system.h"

#define TUN_PATH "/dev/net/tun"

int tap_open(const char *name, GError **error)
{
    int descriptor = open(TUN_PATH, O_RDWR | O_NONBLOCK | O_CLOEXEC);
    if (descriptor < 0) {
        SET_ERROR(
            error, "cannot open " TUN_PATH ": %s. %s", g_strerror(errno),
            errno == EACCES || errno == EPERM
                ? "Give it its usual mode with 'chmod 666 " TUN_PATH "', or run as root"
                : "Load the driver with 'modprobe tun'; a container needs the device passed in");
        return -1;
    }
    struct ifreq request = request_for(name);
    request.ifr_flags = IFF_TAP | IFF_NO_PI;
    if (ioctl(descriptor, TUNSETIFF, &request) != 0) {
        SET_ERROR(error, "cannot attach to the tap %s: %s%s", name, g_strerror(errno),
                  errno == EBUSY ? ". If the device holds it, write 'owner: device'" : "");
        close_descriptor(&descriptor);
    }
    return descriptor;
}

bool tap_leave_for_device(const char *name, GError **error)
{
    g_auto(Descriptor) tap = tap_open(name, error);
    return tap >= 0 &&
           (ioctl(tap, TUNSETPERSIST, 1UL) == 0 || fail_to(error, NULL, "keep the tap %s", name));
}

/* It is promiscuous until it closes, since the stations have link addresses of their own. */
int packet_socket_open(const char *name, GError **error)
{
    const unsigned index = if_nametoindex(name);
    if (index == 0) {
        SET_ERROR(error, "there is no interface %s", name);
        return -1;
    }
    const int on = 1;
    int descriptor = socket(AF_PACKET, SOCK_RAW | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
    /* A tap's qdisc drops frames for up to a second after its owner starts, so bypass it. */
    if (descriptor < 0 ||
        setsockopt(descriptor, SOL_PACKET, PACKET_QDISC_BYPASS, &on, sizeof on) != 0 ||
        setsockopt(descriptor, SOL_PACKET, PACKET_IGNORE_OUTGOING, &on, sizeof on) != 0 ||
        !packet_socket_bind(descriptor, index, true)) {
        SET_ERROR(error, "cannot listen on %s: %s%s", name, g_strerror(errno),
                  errno == EPERM ? ". That needs root, or CAP_NET_RAW" : "");
        close_descriptor(&descriptor);
    }
    return descriptor;
}

static bool set_address(int control, const char *name, unsigned long command, uint32_t address)
{
    struct ifreq request = request_for(name);
    const struct sockaddr_in value = {.sin_family = AF_INET, .sin_addr.s_addr = htonl(address)};
    memcpy(&request.ifr_addr, &value, sizeof value);
    return ioctl(control, command, &request) == 0;
}

bool interface_bring_up(const char *name, const Prefix *address, uint16_t mtu, GError **error)
{
    g_auto(Descriptor) control = socket(AF_INET, SOCK_DGRAM | SOCK_CLOEXEC, 0);
    struct ifreq request = request_for(name);
    request.ifr_mtu = mtu;
    bool done = control >= 0 && (mtu == 0 || ioctl(control, SIOCSIFMTU, &request) == 0);
    if (done && address) {
        const uint32_t mask = prefix_masked((Prefix){UINT32_MAX, address->bits}).address;
        done = set_address(control, name, SIOCSIFADDR, address->address) &&
               set_address(control, name, SIOCSIFNETMASK, mask);
    }
    done = done && ioctl(control, SIOCGIFFLAGS, &request) == 0;
    request.ifr_flags |= IFF_UP;
    done = done && ioctl(control, SIOCSIFFLAGS, &request) == 0;
    return done || fail_to(error, NULL, "bring %s up", name);
}

bool interface_is_up(const char *name)
{
    g_auto(Descriptor) control = socket(AF_INET, SOCK_DGRAM | SOCK_CLOEXEC, 0);
    struct ifreq request = request_for(name);
    return control < 0 || ioctl(control, SIOCGIFFLAGS, &request) != 0 ||
           (request.ifr_flags & IFF_UP);
}
