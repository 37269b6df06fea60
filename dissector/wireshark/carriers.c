/* Ways down to AX.25 that Wireshark lacks: AXUDP, and Linux cooked captures. */
#include "dissector/wireshark/fields.h"

#include "dissector/link/ax25.h"
#include "dissector/link/checksum.h"
#include "dissector/link/ethernet.h"
#include "dissector/link/ipv4.h"
#include "dissector/link/kiss.h"

static struct {
    int protocol;
    int fcs;
    int fcs_status;
    int subtree;
    expert_field bad_fcs;
    dissector_handle_t handle;
} axudp;

static int cooked_protocol;
static dissector_handle_t inner_handles[COOKED_IP + 1];

static int dissect_axudp(tvbuff_t *tvb, packet_info *pinfo, proto_tree *parent, void *data)
{
    (void)data;
    const Bytes bytes = bytes_of_tvb(tvb);
    Ax25Frame frame;
    if (!ax25_parse_addresses(bytes, &frame) || tvb_reported_length(tvb) <= FCS_SIZE) {
        return 0;
    }
    const gint length = (gint)tvb_reported_length(tvb) - FCS_SIZE;
    col_set_str(pinfo->cinfo, COL_PROTOCOL, "AXUDP");
    proto_tree *tree = proto_item_add_subtree(
        proto_tree_add_item(parent, axudp.protocol, tvb, 0, -1, ENC_NA), axudp.subtree);
    if (bytes.length == tvb_reported_length(tvb)) {
        proto_tree_add_checksum(tree, tvb, (guint)length, axudp.fcs, axudp.fcs_status,
                                &axudp.bad_fcs, pinfo,
                                checksum_fcs(bytes_without_last(bytes, FCS_SIZE)),
                                ENC_LITTLE_ENDIAN, PROTO_CHECKSUM_VERIFY);
    }
    call_dissector(inner_handles[COOKED_AX25], tvb_new_subset_length(tvb, 0, length), pinfo,
                   parent);
    return (int)bytes.length;
}

/* AXUDP has no fixed port, but an address field and a correct FCS leave no doubt. */
static WiresharkBool recognise_axudp(tvbuff_t *tvb, packet_info *pinfo, proto_tree *tree,
                                     void *data)
{
    const Bytes bytes = bytes_of_tvb(tvb);
    Ax25Frame frame;
    return ax25_parse_addresses(bytes, &frame) && checksum_fcs_holds(bytes) &&
           dissect_axudp(tvb, pinfo, tree, data) > 0;
}

static int dissect_cooked(tvbuff_t *tvb, packet_info *pinfo, proto_tree *tree, void *data)
{
    (void)data;
    Bytes payload = bytes_of_tvb(tvb);
    const CookedContent content = cooked_ax25_content(&payload);
    const gint skipped = (gint)(tvb_captured_length(tvb) - payload.length);
    return skipped + call_dissector(inner_handles[content], tvb_new_subset_remaining(tvb, skipped),
                                    pinfo, tree);
}

void carriers_register(void)
{
    axudp.protocol = proto_register_protocol("AX.25 over UDP", "AXUDP", "axudp");
    field_register(axudp.protocol,
                   FIELD(axudp.fcs, "FCS", "axudp.fcs", FT_UINT16, BASE_HEX, NULL, 0, NULL));
    field_register(axudp.protocol, FIELD(axudp.fcs_status, "FCS status", "axudp.fcs.status",
                                         FT_UINT8, BASE_NONE, VALS(proto_checksum_vals), 0, NULL));
    subtree_register(&axudp.subtree);
    expert_register(axudp.protocol, &axudp.bad_fcs, "axudp.fcs.bad", PI_CHECKSUM, PI_WARN,
                    "Bad FCS");
    axudp.handle = register_dissector("axudp", dissect_axudp, axudp.protocol);
    cooked_protocol =
        proto_register_protocol("AX.25 in a Linux cooked capture", "Cooked AX.25", "sll_ax25");
}

void carriers_hand_off(void)
{
    inner_handles[COOKED_KISS] = find_dissector("ax25_kiss");
    inner_handles[COOKED_AX25] = find_dissector("ax25");
    inner_handles[COOKED_IP] = find_dissector("ip");
    dissector_add_uint_range_with_preference("udp.port", "93,10093", axudp.handle);
    heur_dissector_add("udp", recognise_axudp, "AX.25 over UDP, by its FCS", "axudp_udp",
                       axudp.protocol, HEURISTIC_ENABLE);
    dissector_add_uint("sll.ltype", ETHERTYPE_LINUX_AX25,
                       create_dissector_handle(dissect_cooked, cooked_protocol));
    if (!dissector_get_uint_handle(find_dissector_table("ip.proto"), IP_PROTOCOL_OLD_IPIP)) {
        dissector_add_uint("ip.proto", IP_PROTOCOL_OLD_IPIP, inner_handles[COOKED_IP]);
    }
}
