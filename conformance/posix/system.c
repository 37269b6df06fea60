#include "conformance/posix/system.h"

#include <arpa/inet.h>
#include <fcntl.h>
#include <linux/if_ether.h>
#include <linux/if_packet.h>
#include <sched.h>

bool fail_to(GError **error, const char *capability, const char *format, ...)
{
    const int cause = errno;
    g_autofree char *action = FORMATTED(format);
    const bool lacking = capability && (cause == EPERM || cause == EACCES);
    return FAIL_WITH(error, "cannot %s: %s%s%s", action, g_strerror(cause),
                     lacking ? "; run as root, or with " : "", lacking ? capability : "");
}

bool write_setting(const char *path, const char *value)
{
    g_autofree char *current = NULL;
    if (g_file_get_contents(path, &current, NULL, NULL) && g_str_equal(current, value)) {
        return true;
    }
    g_auto(Descriptor) file = open(path, O_WRONLY | O_CLOEXEC);
    return file >= 0 && write(file, value, strlen(value)) >= 0;
}

bool packet_socket_bind(int descriptor, unsigned index, bool promiscuous)
{
    const struct sockaddr_ll address = {
        .sll_family = AF_PACKET, .sll_protocol = htons(ETH_P_ALL), .sll_ifindex = (int)index};
    const struct packet_mreq membership = {.mr_ifindex = (int)index, .mr_type = PACKET_MR_PROMISC};
    return bind(descriptor, (const struct sockaddr *)&address, sizeof address) == 0 &&
           (!promiscuous || setsockopt(descriptor, SOL_PACKET, PACKET_ADD_MEMBERSHIP, &membership,
                                       sizeof membership) == 0);
}

struct ifreq request_for(const char *name)
{
    struct ifreq request;
    memset(&request, 0, sizeof request);
    g_strlcpy(request.ifr_name, name, sizeof request.ifr_name);
    return request;
}

uint32_t usable_processors(void)
{
    cpu_set_t allowed;
    return sched_getaffinity(0, sizeof allowed, &allowed) == 0 ? (uint32_t)CPU_COUNT(&allowed)
                                                               : g_get_num_processors();
}

bool socket_attach_filter(int descriptor, struct sock_filter *steps, unsigned short count)
{
    const struct sock_fprog program = {count, steps};
    return setsockopt(descriptor, SOL_SOCKET, SO_ATTACH_FILTER, &program, sizeof program) == 0;
}
