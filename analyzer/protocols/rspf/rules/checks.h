/* The entry points of RSPF's rules, by the file that holds them. */
#pragma once

#include "analyzer/protocols/rspf/rules/coverage.h"

/* packet_rules.c */
void check_problems(Audit *audit, const RspfProblems *problems, uint32_t source,
                    const Envelope *envelope, uint32_t frame);

/* relay_rules.c */
void check_relay(Audit *audit, const Announcement *announcement);

/* origin_rules.c */
void check_own_bulletin(Audit *audit, const Announcement *announcement);
void check_restart(Audit *audit, const Router *router);

/* flooding_rules.c */
void check_fragmented(Audit *audit, const Port *port, const Envelope *envelope);
void check_poll(Audit *audit, const Announcement *announcement);
void check_flooding(Audit *audit, const Announcement *announcement);
void review_databases(Audit *audit);

/* adjacency_rules.c */
void check_link(Audit *audit, const Adjacency *adjacency, uint8_t cost, uint32_t frame);
void check_listed_neighbours(Audit *audit, const Announcement *announcement);
void review_adjacencies(Audit *audit);

/* link_rules.c */
LinkLoss link_loss_over(const Audit *audit, const Adjacency *adjacency);
void review_link(Audit *audit, const Adjacency *adjacency);

/* channel_rules.c */
void check_sender(Audit *audit, const Packet *packet, const Port *port);
void check_false_claim(Audit *audit, const Port *port, uint32_t claimed, uint32_t frame);
void check_receivers(Audit *audit, const Port *port, const Envelope *envelope,
                     const Receivers *receivers);
void review_channels(Audit *audit);

/* route_rules.c */
void review_tables(Audit *audit);
void review_horizons(Audit *audit);

/* forwarding_rules.c */
void check_forwarding(Audit *audit, const Packet *packet, const Port *transmitter);
