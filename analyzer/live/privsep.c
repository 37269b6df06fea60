#include "analyzer/live/privsep.h"

#include <grp.h>
#include <linux/capability.h>
#include <pwd.h>
#include <sys/prctl.h>
#include <sys/socket.h>
#include <sys/syscall.h>
#include <sys/wait.h>

#include "analyzer/base/descriptor.h"

struct Privsep {
    int socket;
    pid_t process;
};

/* An errno, and with 0 a descriptor. */
typedef struct {
    int cause;
    struct iovec data;
    struct msghdr header;
    _Alignas(struct cmsghdr) char control[CMSG_SPACE(sizeof(int))];
} PrivsepReply;

static void prepare(PrivsepReply *reply)
{
    memset(reply, 0, sizeof *reply);
    reply->data = (struct iovec){&reply->cause, sizeof reply->cause};
    reply->header = (struct msghdr){.msg_iov = &reply->data,
                                    .msg_iovlen = 1,
                                    .msg_control = reply->control,
                                    .msg_controllen = sizeof reply->control};
}

_Noreturn static void serve_requests(int socket, PrivsepOpener *opener, void *context)
{
    /* A copy of a source's descriptor here would keep that connection open. */
    for (int descriptor = 0; descriptor < socket; descriptor++) {
        close(descriptor);
    }
    for (uint32_t request; read(socket, &request, sizeof request) == (ssize_t)sizeof request;) {
        PrivsepReply reply;
        prepare(&reply);
        g_auto(Descriptor) descriptor = opener(context, request);
        struct cmsghdr *control = CMSG_FIRSTHDR(&reply.header);
        if (descriptor >= 0 && control) {
            *control = (struct cmsghdr){CMSG_LEN(sizeof descriptor), SOL_SOCKET, SCM_RIGHTS};
            memcpy(CMSG_DATA(control), &descriptor, sizeof descriptor);
        } else {
            reply.cause = errno;
            reply.header.msg_controllen = 0;
        }
        (void)sendmsg(socket, &reply.header, 0);
    }
    _exit(0);
}

Privsep *privsep_start(PrivsepOpener *opener, void *context, GError **error)
{
    enum {
        ABOVE_ALL_OTHERS = 512
    };
    int ends[2];
    const pid_t process =
        socketpair(AF_UNIX, SOCK_SEQPACKET | SOCK_CLOEXEC, 0, ends) == 0 ? fork() : -1;
    if (process < 0) {
        SET_ERROR(error, "cannot start a process: %s", g_strerror(errno));
        return NULL;
    }
    if (process == 0) {
        serve_requests(MAX(dup2(ends[1], ABOVE_ALL_OTHERS), ends[1]), opener, context);
    }
    close(ends[1]);
    return g_memdup2(&(Privsep){ends[0], process}, sizeof(Privsep));
}

void privsep_stop(Privsep *privsep)
{
    close(privsep->socket);
    (void)waitpid(privsep->process, NULL, 0);
    g_free(privsep);
}

int privsep_open(Privsep *privsep, uint32_t request)
{
    PrivsepReply reply;
    prepare(&reply);
    const bool answered =
        write(privsep->socket, &request, sizeof request) == (ssize_t)sizeof request &&
        recvmsg(privsep->socket, &reply.header, MSG_CMSG_CLOEXEC) > 0;
    const struct cmsghdr *control = answered ? CMSG_FIRSTHDR(&reply.header) : NULL;
    int descriptor = -1;
    if (control) {
        memcpy(&descriptor, CMSG_DATA(control), sizeof descriptor);
    }
    /* The kernel drops the descriptor if our descriptor table is full. */
    errno = !answered ? ECHILD : reply.header.msg_flags & MSG_CTRUNC ? EMFILE : reply.cause;
    return descriptor;
}

const char *user_to_become(const char *named)
{
    const char *behind_sudo = g_getenv("SUDO_USER");
    return named                                              ? named
           : behind_sudo && !g_str_equal(behind_sudo, "root") ? behind_sudo
                                                              : "nobody";
}

static bool keep_only(uint32_t capabilities)
{
    struct __user_cap_header_struct header = {_LINUX_CAPABILITY_VERSION_3, 0};
    struct __user_cap_data_struct sets[_LINUX_CAPABILITY_U32S_3] = {{0}};
    if (syscall(SYS_capget, &header, sets) != 0) {
        return false;
    }
    const uint32_t kept = capabilities & sets[0].permitted;
    sets[0] = (struct __user_cap_data_struct){.effective = kept, .permitted = kept};
    sets[1] = (struct __user_cap_data_struct){0};
    return syscall(SYS_capset, &header, sets) == 0 &&
           prctl(PR_SET_NO_NEW_PRIVS, 1UL, 0UL, 0UL, 0UL) == 0;
}

bool become_user(const char *name, bool keep_capture, GError **error)
{
    const struct passwd *user = getpwnam(name);
    if (!user) {
        return FAIL_WITH(error, "there is no user %s", name);
    }
    const uid_t user_id = user->pw_uid;
    const gid_t group_id = user->pw_gid;
    if (user_id != 0 &&
        (prctl(PR_SET_KEEPCAPS, 1UL, 0UL, 0UL, 0UL) != 0 || initgroups(name, group_id) != 0 ||
         setgid(group_id) != 0 || setuid(user_id) != 0 ||
         !keep_only(keep_capture ? UINT32_C(1) << CAP_NET_RAW : 0))) {
        return FAIL_WITH(error, "cannot become the user %s: %s", name, g_strerror(errno));
    }
    return true;
}
