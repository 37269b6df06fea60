#include "conformance/router/host/interfaces.h"

#include <arpa/inet.h>
#include <ifaddrs.h>
#include <net/if_arp.h>
#include <sys/ioctl.h>

#include "conformance/posix/system.h"

static uint32_t address_in(const struct sockaddr *socket_address)
{
    struct sockaddr_in address;
    memcpy(&address, socket_address, sizeof address);
    return ntohl(address.sin_addr.s_addr);
}

static bool query_interface(int query_socket, const char *name, unsigned long request,
                            struct ifreq *answer)
{
    *answer = request_for(name);
    return ioctl(query_socket, request, answer) == 0;
}

static bool resolve_link(int query_socket, RefInterface *interface, GError **error)
{
    const char *name = interface->name;
    struct ifreq hardware;
    struct ifreq size;
    if (!query_interface(query_socket, name, SIOCGIFHWADDR, &hardware) ||
        !query_interface(query_socket, name, SIOCGIFMTU, &size)) {
        return fail_to(error, NULL, "use the interface %s", name);
    }
    if (hardware.ifr_hwaddr.sa_family != ARPHRD_ETHER) {
        return FAIL_WITH(error, "%s is not an Ethernet-like interface, such as a tap or a veth",
                         name);
    }
    const int needed = MAX(interface->mtu, REF_MINIMUM_MTU);
    if (size.ifr_mtu < needed) {
        return FAIL_WITH(error, "%s has an MTU of %d, which is less than %d", name, size.ifr_mtu,
                         needed);
    }
    if (interface->mtu == 0) {
        interface->mtu = (uint16_t)MIN(size.ifr_mtu, UINT16_MAX);
    }
    return true;
}

/* 2.1 I.4. An address that was added without "brd" has only its subnet's broadcast address. */
static uint32_t default_broadcast(Prefix subnet, uint32_t configured)
{
    if (prefix_contains(REF_AMPRNET, subnet.address)) {
        return REF_AMPRNET_BROADCAST;
    }
    if (configured != 0) {
        return configured;
    }
    return subnet.bits < IPV4_HOST_BITS - 1 ? subnet.address | UINT32_MAX >> subnet.bits
                                            : UINT32_MAX;
}

static bool resolve_addresses(int query_socket, RefInterface *interface, GError **error)
{
    struct ifreq address;
    struct ifreq mask;
    struct ifreq broadcast;
    if (!query_interface(query_socket, interface->name, SIOCGIFADDR, &address) ||
        !query_interface(query_socket, interface->name, SIOCGIFNETMASK, &mask) ||
        !query_interface(query_socket, interface->name, SIOCGIFBRDADDR, &broadcast)) {
        return FAIL_WITH(error, "%s has no IPv4 address", interface->name);
    }
    interface->subnet = (Prefix){address_in(&address.ifr_addr),
                                 (uint8_t)__builtin_popcount(address_in(&mask.ifr_netmask))};
    if (interface->broadcast == 0) {
        interface->broadcast =
            default_broadcast(interface->subnet, address_in(&broadcast.ifr_broadaddr));
    }
    return true;
}

bool ref_interfaces_resolve(RefConfig *config, GError **error)
{
    g_auto(Descriptor) query_socket = socket(AF_INET, SOCK_DGRAM | SOCK_CLOEXEC, 0);
    if (query_socket < 0) {
        return fail_to(error, NULL, "ask about the interfaces");
    }
    bool resolved = true;
    FOR_EACH_VALUE (RefInterface, interface, config->interfaces) {
        resolved = resolved && resolve_link(query_socket, interface, error) &&
                   resolve_addresses(query_socket, interface, error);
    }
    if (config->address == 0) {
        config->address = ref_config_interface(config, 0)->subnet.address;
    }
    return resolved;
}

bool ref_address_is_local(uint32_t address)
{
    struct ifaddrs *all = NULL;
    if (getifaddrs(&all) != 0) {
        return false;
    }
    bool found = false;
    for (const struct ifaddrs *one = all; one; one = one->ifa_next) {
        found |= one->ifa_addr && one->ifa_addr->sa_family == AF_INET &&
                 address_in(one->ifa_addr) == address;
    }
    freeifaddrs(all);
    return found;
}
