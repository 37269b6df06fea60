#include "conformance/router/logic/reassembly.h"

#include "analyzer/base/table_limits.h"
#include "conformance/router/logic/flood.h"

typedef struct {
    RefPeer sender;
    uint32_t destination;
    uint16_t id;
    uint8_t total;
    Time deadline;
    GArray *pieces;     /* RspfPiece, by number, with offsets into `octets` */
    GByteArray *octets; /* in the order of arrival */
} Assembly;

static void free_assembly(void *data)
{
    Assembly *assembly = data;
    g_array_unref(assembly->pieces);
    g_byte_array_unref(assembly->octets);
    g_free(assembly);
}

GPtrArray *ref_reassembly_new(void)
{
    return g_ptr_array_new_with_free_func(free_assembly);
}

static Bytes octets_of(const Assembly *assembly, const RspfPiece *piece)
{
    const Bytes all = {assembly->octets->data, assembly->octets->len};
    return bytes_first(bytes_after(all, piece->offset), piece->length);
}

/* IV.5: whatever has arrived is used. */
static void finish(RefRouter *router, Assembly *assembly)
{
    g_autoptr(GByteArray) body = g_byte_array_new();
    FOR_EACH_VALUE (RspfPiece, piece, assembly->pieces) {
        const Bytes octets = octets_of(assembly, piece);
        piece->offset = body->len;
        g_byte_array_append(body, octets.data, (guint)octets.length);
    }
    const RspfEnvelope envelope = {.body = {body->data, body->len},
                                   .pieces = &g_array_index(assembly->pieces, RspfPiece, 0),
                                   .piece_count = assembly->pieces->len,
                                   .total = assembly->total};
    ref_flood_envelope(router, &assembly->sender, &envelope);
    g_ptr_array_remove(router->waiting, assembly);
}

static const RspfPiece *piece_numbered(const Assembly *assembly, uint8_t number)
{
    FOR_EACH_VALUE (const RspfPiece, piece, assembly->pieces) {
        if (piece->number == number) {
            return piece;
        }
    }
    return NULL;
}

/* A sender that has restarted may use an id again, for other contents. */
static bool belongs_to(const Assembly *assembly, const RspfFragment *fragment)
{
    const RspfPiece *twin = piece_numbered(assembly, fragment->number);
    return assembly->id == fragment->envelope_id && assembly->total == fragment->total &&
           (!twin || bytes_equal(octets_of(assembly, twin), fragment->body));
}

static Assembly *find(const RefRouter *router, const RefPeer *sender, uint32_t destination)
{
    FOR_EACH (Assembly, assembly, router->waiting) {
        if (assembly->sender.interface == sender->interface &&
            assembly->sender.address == sender->address && assembly->destination == destination) {
            return assembly;
        }
    }
    return NULL;
}

static Assembly *start(RefRouter *router, const RefPeer *sender, uint32_t destination,
                       const RspfFragment *fragment)
{
    Assembly *assembly = g_new(Assembly, 1);
    *assembly = (Assembly){.sender = *sender,
                           .destination = destination,
                           .id = fragment->envelope_id,
                           .total = fragment->total,
                           .pieces = g_array_new(false, false, sizeof(RspfPiece)),
                           .octets = g_byte_array_new()};
    g_ptr_array_add(router->waiting, assembly);
    return assembly;
}

static void store(Assembly *assembly, const RspfFragment *fragment)
{
    guint place = 0;
    FOR_EACH_VALUE (const RspfPiece, piece, assembly->pieces) {
        place += piece->number < fragment->number;
    }
    RspfPiece piece;
    (void)rspf_envelope_of(fragment, &piece);
    piece.offset = assembly->octets->len;
    g_array_insert_val(assembly->pieces, place, piece);
    g_byte_array_append(assembly->octets, fragment->body.data, (guint)fragment->body.length);
}

static bool is_over_limit(const GPtrArray *waiting)
{
    size_t octets = 0;
    FOR_EACH (const Assembly, assembly, waiting) {
        octets += assembly->octets->len;
    }
    return waiting->len > LIMIT_ENVELOPE_REASSEMBLIES || octets > LIMIT_ENVELOPE_OCTETS;
}

void ref_reassembly_add(RefRouter *router, const RefPeer *sender, uint32_t destination,
                        const RspfFragment *fragment)
{
    Assembly *assembly = find(router, sender, destination);
    if (assembly && !belongs_to(assembly, fragment)) {
        finish(router, assembly); /* IV.7: envelopes do not interleave, so that one is over */
        assembly = NULL;
    }
    if (!assembly) {
        assembly = start(router, sender, destination, fragment);
    }
    if (!piece_numbered(assembly, fragment->number)) {
        store(assembly, fragment);
    }
    assembly->deadline = router->now + router->config->timers.fragment;
    if (fragment->number == fragment->total) {
        finish(router, assembly);
    }
    while (is_over_limit(router->waiting)) {
        ref_notice(router, REF_NOTICE_REASSEMBLIES);
        finish(router, router->waiting->pdata[0]);
    }
}

Time ref_reassembly_expire(RefRouter *router)
{
    Time next = TIME_LIMIT;
    for (guint i = 0; i < router->waiting->len;) {
        Assembly *assembly = router->waiting->pdata[i];
        if (assembly->deadline <= router->now) {
            finish(router, assembly);
        } else {
            next = MIN(next, assembly->deadline);
            i++;
        }
    }
    return next;
}
