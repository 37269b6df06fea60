# The testable statements of RSPF 2.1 and of chapter II of RSPF 2.2, in our own words.
# README.md describes the keys. Ids are cited elsewhere: never rename or reuse one.
format: 1
requirements:
  # I. Addressing and carriage

  - id: I.2-longest-match
    section: {"2.1": I.2}
    level: MUST
    versions: ["2.1"]
    seen: [passive, active]
    text: >-
      Of the routes that cover a destination, a router uses the one with the longest prefix, even
      when a shorter prefix is cheaper.
    ruling: route-choice

  - id: I.2-cost-between-equal-prefixes
    section: {"2.1": I.2}
    level: MUST
    versions: ["2.1"]
    seen: [passive, active]
    text: >-
      When several routers offer the same prefix, traffic for it takes the cheapest path.
    ruling: route-choice

  - id: I.4-protocol-73
    section: {"2.1": I.4, "2.2": II.4}
    level: MUST
    versions: ["2.1", "2.2"]
    seen: [passive, active]
    text: >-
      RSPF travels directly in IP datagrams whose protocol number is 73.

  - id: I.4-ttl-one
    section: {"2.1": I.4}
    level: MUST
    versions: ["2.1"]
    seen: [passive, active]
    text: >-
      Every datagram that carries RSPF leaves its sender with TTL 1.

  - id: I.4-broadcast-frame
    section: {"2.1": I.4}
    level: MUST
    versions: ["2.1"]
    seen: [passive, active]
    text: >-
      On AX.25, an RSPF broadcast goes out as a UI frame addressed to QST-0.

  - id: I.4-broadcast-address
    section: {"2.1": I.4}
    level: MUST
    versions: ["2.1"]
    seen: [passive, active]
    text: >-
      An RSPF broadcast is addressed to 44.255.255.255, or to the regional broadcast address of its
      channel.
    ruling: destination

  - id: I.4-reliable-unicast
    section: {"2.1": I.4}
    level: SHOULD
    versions: ["2.1"]
    seen: [passive]
    text: >-
      Updates meant for a single neighbour are best carried by a link that retransmits, such as an
      AX.25 connection.

  # II. Adjacencies between routers

  - id: II-adjacency-is-heard
    section: {"2.1": II, "2.2": II}
    level: MUST
    versions: ["2.1", "2.2"]
    seen: [passive, active]
    text: >-
      A router lists a station as adjacent only if it receives that station's packets with no IP hop
      in between.
    ruling: cost-direction

  - id: II-adjacency-table
    section: {"2.1": II, "2.2": II}
    level: SHOULD
    versions: ["2.1", "2.2"]
    seen: [never]
    text: >-
      A router keeps a record of each station that it hears directly.

  - id: II.1-periodic-hello
    section: {"2.1": II.1, "2.2": II.1}
    level: MUST
    versions: ["2.1", "2.2"]
    seen: [passive, active]
    text: >-
      A router sends a hello on each RSPF interface once per hello interval, whether its links there
      are connected or connectionless.

  - id: II.1-hello-is-broadcast
    section: {"2.1": II.1, "2.2": II.1}
    level: MUST
    versions: ["2.1", "2.2"]
    seen: [passive, active]
    text: >-
      Hellos are addressed to everyone on the channel, at both the link layer and the IP layer.
    ruling: destination

  - id: II.1-hello-before-update
    section: {"2.1": II.1, "2.2": II.5}
    level: MAY
    versions: ["2.1", "2.2"]
    seen: [passive]
    text: >-
      A hello may be timed to go out just ahead of the periodic update.

  - id: II.1-hello-format
    section: {"2.1": II.1, "2.2": II.4}
    level: MUST
    versions: ["2.1", "2.2"]
    seen: [passive, active]
    text: >-
      A hello has type 3 and at least 11 octets: version, type, checksum, router address, frame
      counter and flags, in that order.

  - id: II.1-hello-checksum
    section: {"2.1": II.1, "2.2": II.4}
    level: MUST
    versions: ["2.1", "2.2"]
    seen: [passive, active]
    text: >-
      A hello carries a correct Internet checksum.
    ruling: checksum

  - id: II.1-corrupt-hello-ignored
    section: {"2.1": II.1, "2.2": II.4}
    level: MUST
    versions: ["2.1", "2.2"]
    seen: [active]
    text: >-
      A hello that fails its checksum creates no adjacency.
    ruling: checksum

  - id: II.1-hello-address
    section: {"2.1": II.1, "2.2": II.4}
    level: MUST
    versions: ["2.1", "2.2"]
    seen: [passive, active]
    text: >-
      The address field of a hello holds its sender's own IP address.

  - id: II.1-mode-flag
    section: {"2.1": II.1, "2.2": II.4}
    level: SHOULD
    versions: ["2.1", "2.2"]
    seen: [active]
    text: >-
      Bit 0x01 of the hello flags is set when the sender is configured to prefer connectionless
      links, and clear when it prefers connections.

  - id: II.1-reserved-flags
    section: {"2.1": II.1, "2.2": II.4}
    level: MUST
    versions: ["2.1", "2.2"]
    seen: [passive, active]
    text: >-
      The upper seven bits of the hello flags are sent as zero.

  - id: II.1-hello-text
    section: {"2.1": II.1, "2.2": II.4}
    level: MAY
    versions: ["2.1", "2.2"]
    seen: [passive]
    text: >-
      Readable text may follow the flags of a hello, up to the size that the frame allows.

  - id: II.1-hello-text-accepted
    section: {"2.1": II.1, "2.2": II.4}
    level: MUST
    versions: ["2.1", "2.2"]
    seen: [active]
    text: >-
      A receiver treats a hello alike whether its text is absent, short or as long as the frame
      allows.

  - id: II.2-connect-on-hello
    section: {"2.1": II.2, "2.2": II.2}
    level: MUST
    versions: ["2.1", "2.2"]
    seen: [passive, active]
    text: >-
      In connected mode, a router that hears a hello from an unknown router tries to open a
      connection to it.

  - id: II.2-random-wait
    section: {"2.1": II.2, "2.2": II.2}
    level: SHOULD
    versions: ["2.1", "2.2"]
    seen: [passive]
    text: >-
      Before it connects in answer to a hello, a router waits a random time, well above the
      channel's access delays.

  - id: II.2-answer-connection
    section: {"2.1": II.2, "2.2": II.2}
    level: MUST
    versions: ["2.1", "2.2"]
    seen: [passive, active]
    text: >-
      A router answers a neighbour's SABM, with UA to accept the link or DM to refuse it.

  - id: II.2-connection-makes-adjacency
    section: {"2.1": II.2, "2.2": II.2}
    level: MUST
    versions: ["2.1", "2.2"]
    seen: [passive, active]
    text: >-
      Once two routers are connected, each takes the other as an adjacency, whichever of them
      called.

  - id: II.2-no-traffic-before-exchange
    section: {"2.1": II.2, "2.2": II.2}
    level: SHOULD
    versions: ["2.1", "2.2"]
    seen: [passive]
    text: >-
      A new connection between routers carries no user traffic until they have exchanged updates.

  - id: II.2-disconnection-loses-adjacency
    section: {"2.1": II.2, "2.2": II.2}
    level: SHOULD
    versions: ["2.1", "2.2"]
    seen: [passive, active]
    text: >-
      When the connection to a neighbour ends, the router drops the adjacency and reports it as bad
      news.

  - id: II.3-hello-makes-adjacency
    section: {"2.1": II.3}
    level: MUST
    versions: ["2.1"]
    seen: [passive, active]
    text: >-
      In connectionless mode, a router heard sending a hello becomes an adjacency. Version 2.2 puts
      a test first.

  - id: II.3-suspect-after-silence
    section: {"2.1": II.3, "2.2": II.3.2}
    level: MAY
    versions: ["2.1", "2.2"]
    seen: [passive, active]
    text: >-
      A neighbour that is unheard for the suspect time may be held suspect. A little more than two
      hello intervals is suggested.
    ruling: suspect-timer

  - id: II.3-traffic-keeps-adjacency
    section: {"2.1": II.3, "2.2": II.3.2}
    level: SHOULD
    versions: ["2.1", "2.2"]
    seen: [active]
    text: >-
      Any frame from a neighbour, hello or not, restarts its suspect timer.

  - id: II.3-ping-suspect
    section: {"2.1": II.3, "2.2": II.3.2}
    level: SHOULD
    versions: ["2.1", "2.2"]
    seen: [passive, active]
    text: >-
      A router sends ICMP echo requests to a suspect neighbour before it gives that neighbour up.

  - id: II.3-ping-count
    section: {"2.1": II.3, "2.2": II.3.2}
    level: SHOULD
    versions: ["2.1", "2.2"]
    seen: [active]
    text: >-
      A suspect neighbour that does not answer is pinged the configured number of times.

  - id: II.3-answer-keeps-adjacency
    section: {"2.1": II.3, "2.2": II.3.2}
    level: SHOULD
    versions: ["2.1", "2.2"]
    seen: [passive, active]
    text: >-
      A suspect neighbour that answers a ping remains an adjacency.

  - id: II.3-lose-silent-adjacency
    section: {"2.1": II.3, "2.2": II.3.2}
    level: SHOULD
    versions: ["2.1", "2.2"]
    seen: [passive, active]
    text: >-
      A neighbour that stays silent through the suspect time and the pings after it is lost, and is
      no longer advertised as reachable.
    ruling: suspect-timer

  - id: II.3-lose-on-failed-delivery
    section: {"2.1": II.3, "2.2": II.3.2}
    level: MAY
    versions: ["2.1", "2.2"]
    seen: [never]
    text: >-
      A router may also give a neighbour up when other traffic sent through it keeps failing.

  - id: II.4-frame-counter
    section: {"2.1": II.4, "2.2": II.5}
    level: MUST
    versions: ["2.1", "2.2"]
    seen: [passive, active]
    text: >-
      The counter in a hello is the number of link-layer frames, of all kinds, sent on that
      interface, modulo 65536.
    ruling: hello-counter

  - id: II.4-link-quality
    section: {"2.1": II.4, "2.2": II.5}
    level: SHOULD
    versions: ["2.1", "2.2"]
    seen: [passive]
    text: >-
      A router measures loss from each neighbour by comparing the frames it heard with the advance
      of that neighbour's hello counter.

  - id: II.4-counter-wrap
    section: {"2.1": II.4, "2.2": II.5}
    level: SHOULD
    versions: ["2.1", "2.2"]
    seen: [active]
    text: >-
      A neighbour's hello counter passing from 65535 to 0 is not mistaken for loss.
    ruling: hello-counter

  - id: II.4-poor-link-is-suspect
    section: {"2.1": II.4, "2.2": II.5}
    level: SHOULD
    versions: ["2.1", "2.2"]
    seen: [active]
    text: >-
      A link whose measured quality drops under the configured threshold becomes suspect.

  - id: II.4-adjust-cost
    section: {"2.1": II.4, "2.2": II.5}
    level: MAY
    versions: ["2.1", "2.2"]
    seen: [passive, active]
    text: >-
      A router may raise the cost of a lossy link, for instance by a fixed factor, and restore it
      after a good hello interval.

  - id: II.4-only-neighbours-adjust-cost
    section: {"2.1": II.4, "2.2": II.5}
    level: MUST
    versions: ["2.1", "2.2"]
    seen: [passive, active]
    text: >-
      A relay leaves the costs in a bulletin as they arrived, unless it is a neighbour of the origin
      and is adjusting them for measured loss.
    ruling: cost-changed-by-a-relay

  - id: II.4-adjust-sparingly
    section: {"2.1": II.4, "2.2": II.5}
    level: SHOULD
    versions: ["2.1", "2.2"]
    seen: [passive]
    text: >-
      Costs are changed seldom, because every change is flooded and frequent ones unsettle the
      network.

  # II. What 2.2 adds

  - id: v22-II.2-refusal-makes-no-adjacency
    section: {"2.2": II.2}
    level: MUST
    versions: ["2.2"]
    seen: [passive, active]
    text: >-
      A connection attempt that is refused or unanswered yields no adjacency.

  - id: v22-II.3.1-test-new-neighbour
    section: {"2.2": II.3.1}
    level: MUST
    versions: ["2.2"]
    seen: [passive, active]
    text: >-
      In connectionless mode a newly heard router is tentative, and is tested with an ICMP echo or,
      instead, an ARP exchange.

  - id: v22-II.3.1-test-count
    section: {"2.2": II.3.1}
    level: SHOULD
    versions: ["2.2"]
    seen: [active]
    text: >-
      A tentative neighbour that does not answer is tested again, at most maxping times in all.

  - id: v22-II.3.1-answer-makes-good
    section: {"2.2": II.3.1}
    level: MUST
    versions: ["2.2"]
    seen: [passive, active]
    text: >-
      A tentative neighbour that answers the test becomes a good adjacency.

  - id: v22-II.3.1-failure-forgets
    section: {"2.2": II.3.1}
    level: MUST
    versions: ["2.2"]
    seen: [active]
    text: >-
      A tentative neighbour that answers none of the tests is forgotten, and leaves no trace in
      routes or bulletins.

  - id: v22-II.3.1-prior-route-survives-failure
    section: {"2.2": II.3.1}
    level: SHOULD
    versions: ["2.2"]
    seen: [active]
    text: >-
      If a station fails the test, the route by which it was already reached stays in use.

  - id: v22-II.3.1-cheaper-prior-route-stays
    section: {"2.2": II.3.1}
    level: SHOULD
    versions: ["2.2"]
    seen: [active]
    text: >-
      If a new adjacency costs more than the existing route to that station, the existing route
      stays in use.

  - id: v22-II.3.3-tentative-not-advertised
    section: {"2.2": II.3.3}
    level: MUST
    versions: ["2.2"]
    seen: [passive, active]
    text: >-
      A neighbour appears in no bulletin of the router until it has passed its test.

  - id: v22-II.3.3-tentative-not-routed
    section: {"2.2": II.3.3}
    level: MUST
    versions: ["2.2"]
    seen: [active]
    text: >-
      No route leads through a tentative adjacency.

  - id: v22-II.3.3-lost-not-routed
    section: {"2.2": II.3.3}
    level: MUST
    versions: ["2.2"]
    seen: [passive, active]
    text: >-
      No route leads through a lost adjacency.

  - id: v22-II.3.3-lost-is-announced
    section: {"2.2": II.3.3}
    level: MUST
    versions: ["2.2"]
    seen: [passive, active]
    text: >-
      A lost adjacency is reported as bad news, and left out of the bulletins that follow.

  - id: v22-II.3.3-suspect-is-advertised
    section: {"2.2": II.3.3}
    level: MUST
    versions: ["2.2"]
    seen: [passive, active]
    text: >-
      A suspect adjacency is still listed in bulletins, like a good one.

  - id: v22-II.3.3-suspect-is-routed
    section: {"2.2": II.3.3}
    level: MUST
    versions: ["2.2"]
    seen: [active]
    text: >-
      A suspect adjacency still carries routes, like a good one.

  - id: v22-II.4-manual-adjacency
    section: {"2.2": II.4}
    level: MAY
    versions: ["2.2"]
    seen: [never]
    text: >-
      Where hellos cannot reach, the operator may name a neighbour, which then goes through the
      usual states.

  - id: v22-II.4-accept-manual-connection
    section: {"2.2": II.4}
    level: SHOULD
    versions: ["2.2"]
    seen: [active]
    text: >-
      A router accepts a connection from a router that it has neither heard nor been told of, so
      that configuring one end is enough.

  - id: v22-II.4-send-version-22
    section: {"2.2": II.4}
    level: MUST
    versions: ["2.2"]
    seen: [passive, active]
    text: >-
      A 2.2 router puts version 22 in its hellos.
    ruling: version

  - id: v22-II.4-accept-versions-2x
    section: {"2.2": II.4}
    level: SHOULD
    versions: ["2.2"]
    seen: [passive, active]
    text: >-
      A 2.2 router accepts hellos of every version from 20 to 29, and of version 21 in particular.
    ruling: version

  - id: v22-II.4-ignore-reserved-flags
    section: {"2.2": II.4}
    level: MUST
    versions: ["2.2"]
    seen: [active]
    text: >-
      A receiver disregards the upper seven bits of the hello flags.

  - id: v22-II.4.1-subnetwork-discovery
    section: {"2.2": II.4.1}
    level: MAY
    versions: ["2.2"]
    seen: [never]
    text: >-
      A router may use a subnetwork's own routing data, such as NET/ROM's, to choose stations to try
      as neighbours.

  # III. End nodes

  - id: III-connected-end-node
    section: {"2.1": III}
    level: MUST
    versions: ["2.1"]
    seen: [passive, active]
    text: >-
      An end node that connects to a router is listed in that router's later bulletins.

  - id: III-arp-end-node
    section: {"2.1": III}
    level: SHOULD
    versions: ["2.1"]
    seen: [passive, active]
    text: >-
      An end node that finds a router by ARP and sends datagrams is taken as reachable from that
      router.

  - id: III-end-node-outlasts-arp
    section: {"2.1": III}
    level: SHOULD
    versions: ["2.1"]
    seen: [active]
    text: >-
      Expiry of its ARP entry does not remove an end node. That takes a long timer running out, or
      fresh ARP requests going unanswered.

  - id: III-end-node-bulletin
    section: {"2.1": III}
    level: MAY
    versions: ["2.1"]
    seen: [passive]
    text: >-
      An end node that speaks RSPF may announce its router in a bulletin with one adjacency and
      horizon 1.

  - id: III-no-redirect
    section: {"2.1": III}
    level: SHOULD
    versions: ["2.1"]
    seen: [passive, active]
    text: >-
      A router forwards between two stations on one channel without redirecting either, since they
      may not hear each other.

  - id: III-beacon
    section: {"2.1": III}
    level: SHOULD
    versions: ["2.1"]
    seen: [passive]
    text: >-
      A router makes itself known to end nodes with a regular UI frame to QST-0, in no fixed format.
      Every 15 minutes is suggested.

  - id: III-proxy-arp-waits
    section: {"2.1": III}
    level: SHOULD
    versions: ["2.1"]
    seen: [passive]
    text: >-
      A router that answers ARP on behalf of other addresses pauses first, so that the owner can
      answer.

  # IV. Bulletins and flooding

  - id: IV.1-broadcast-on-connectionless
    section: {"2.1": IV.1}
    level: SHOULD
    versions: ["2.1"]
    seen: [passive, active]
    text: >-
      On a link whose user traffic is connectionless, routine updates are broadcast.
    ruling: destination

  - id: IV.2-full-bulletin-is-complete
    section: {"2.1": IV.2}
    level: MUST
    versions: ["2.1"]
    seen: [passive, active]
    text: >-
      A bulletin with subsequence 0 lists, as its origin sends it, all of the origin's usable
      adjacencies.

  - id: IV.2-relay-keeps-numbers
    section: {"2.1": IV.2}
    level: MUST
    versions: ["2.1"]
    seen: [passive, active]
    text: >-
      A relay alters neither the sequence nor the subsequence of a bulletin.

  - id: IV.2-relay-keeps-adjacencies
    section: {"2.1": IV.2}
    level: MUST
    versions: ["2.1"]
    seen: [passive, active]
    text: >-
      A relay adds no adjacency to a bulletin, and removes only those whose horizon has run out.
    ruling: horizon

  - id: IV.2-horizon-lowered
    section: {"2.1": IV.2}
    level: MUST
    versions: ["2.1"]
    seen: [passive, active]
    text: >-
      A relay sends each link group with a horizon 1 lower than the one it received.
    ruling: horizon

  - id: IV.2-horizon-ends-at-zero
    section: {"2.1": IV.2}
    level: MUST
    versions: ["2.1"]
    seen: [passive, active]
    text: >-
      A link group whose horizon would become 0 is not relayed, and neither is a bulletin with no
      group left.
    ruling: horizon

  - id: IV.2-horizons-are-separate
    section: {"2.1": IV.2}
    level: MUST
    versions: ["2.1"]
    seen: [passive, active]
    text: >-
      When one link group runs out of horizon, the other groups of that bulletin are still relayed.
    ruling: horizon

  - id: IV.3-first-exchange
    section: {"2.1": IV.3}
    level: MUST
    versions: ["2.1"]
    seen: [passive, active]
    text: >-
      A router that gains a neighbour sends it everything it knows: its own whole list, and the
      bulletins that it holds from other routers.

  - id: IV.3-several-bulletins
    section: {"2.1": IV.3}
    level: MUST
    versions: ["2.1"]
    seen: [active]
    text: >-
      A receiver judges each bulletin of an envelope separately, in any mixture of origins, full
      bulletins and news.

  - id: IV.3-flood-newer
    section: {"2.1": IV.3}
    level: MUST
    versions: ["2.1"]
    seen: [passive, active]
    text: >-
      A bulletin that is newer than the stored one, or from an unknown origin, is relayed to the
      router's other neighbours.
    ruling: acknowledgements

  - id: IV.3-flood-once
    section: {"2.1": IV.3}
    level: MUST
    versions: ["2.1"]
    seen: [passive, active]
    text: >-
      A copy with the stored number and no longer a horizon sets off no further relay, so flooding
      passes a bulletin between two routers once.

  - id: IV.3-flood-longer-horizon
    section: {"2.1": IV.3}
    level: MUST
    versions: ["2.1"]
    seen: [passive, active]
    text: >-
      A copy with the stored number but a longer horizon is relayed as a new one would be.
    ruling: horizon

  - id: IV.3-answer-stale
    section: {"2.1": IV.3}
    level: MUST
    versions: ["2.1"]
    seen: [passive, active]
    text: >-
      A router that receives an older bulletin than the one it holds returns the current one to the
      sender.
    ruling: poll

  - id: IV.3-answer-poll
    section: {"2.1": IV.3}
    level: MUST
    versions: ["2.1"]
    seen: [passive, active]
    text: >-
      A poll without link groups is answered with the current bulletin, also when it asks about the
      receiver itself.
    ruling: poll

  - id: IV.3-poll-is-not-stored
    section: {"2.1": IV.3}
    level: MUST
    versions: ["2.1"]
    seen: [passive, active]
    text: >-
      A poll or other outdated bulletin neither replaces the stored one nor is relayed.
    ruling: poll

  - id: IV.3-restart-catch-up
    section: {"2.1": IV.3}
    level: MAY
    versions: ["2.1"]
    seen: [passive, active]
    text: >-
      A router that is sent its own bulletin from before a restart may continue from that number. The
      text has no such procedure; without one, the router is ignored until its count catches up.

  - id: IV.3-poll-number
    section: {"2.1": IV.3}
    level: SHOULD
    versions: ["2.1"]
    seen: [passive]
    text: >-
      A poll uses a sequence just below the current one. A fixed 0 will not do, because it counts as
      new near the wrap.
    ruling: poll

  - id: IV.4-connected-updates
    section: {"2.1": IV.4}
    level: MUST
    versions: ["2.1"]
    seen: [passive, active]
    text: >-
      In connected mode, each neighbour gets the periodic updates and the news over its own
      connection.

  - id: IV.5-full-bulletin-replaces
    section: {"2.1": IV.5}
    level: MUST
    versions: ["2.1"]
    seen: [passive, active]
    text: >-
      A newer full bulletin that arrives whole replaces the origin's list, so an adjacency that it
      omits is gone.
    ruling: bulletin-without-links

  - id: IV.5-partial-reception
    section: {"2.1": IV.5}
    level: MUST
    versions: ["2.1"]
    seen: [passive, active]
    text: >-
      A full bulletin that arrives in part is merged like news: what arrived is used, and nothing is
      deleted for being absent.
    ruling: fragments

  - id: IV.5-partial-keeps-number
    section: {"2.1": IV.5}
    level: MUST
    versions: ["2.1"]
    seen: [active]
    text: >-
      A bulletin that arrives in part leaves the stored number as it was, so a whole copy still
      counts as new.
    ruling: fragments

  - id: IV.5-poll-after-loss
    section: {"2.1": IV.5}
    level: MAY
    versions: ["2.1"]
    seen: [passive, active]
    text: >-
      When an envelope has ended, a router may poll for a bulletin that it got only part of, using
      the number it has stored.
    ruling: poll

  - id: IV.5-headless-data-ignored
    section: {"2.1": IV.5}
    level: MUST
    versions: ["2.1"]
    seen: [active]
    text: >-
      After a lost fragment, the octets ahead of the next node header are credited to no origin.
    ruling: fragments

  - id: IV.5-envelopes-not-mixed
    section: {"2.1": IV.5}
    level: MUST
    versions: ["2.1"]
    seen: [active]
    text: >-
      Fragments with different envelope IDs are never joined.
    ruling: fragments

  - id: IV.5-envelope-id
    section: {"2.1": IV.5}
    level: MUST
    versions: ["2.1"]
    seen: [passive, active]
    text: >-
      All fragments of an envelope have one ID, which differs from that of the sender's previous
      envelope.

  - id: IV.5-last-flag
    section: {"2.1": IV.5}
    level: MUST
    versions: ["2.1"]
    seen: [passive, active]
    text: >-
      The Last flag is set on the final adjacency of each bulletin, and on no other.
    ruling: last-flag

  - id: IV.5-last-flag-accepted
    section: {"2.1": IV.5}
    level: MUST
    versions: ["2.1"]
    seen: [active]
    text: >-
      A receiver uses an adjacency that has the Last flag just as it uses any other.
    ruling: last-flag

  - id: IV.5-note-flag-mismatch
    section: {"2.1": IV.5}
    level: SHOULD
    versions: ["2.1"]
    seen: [never]
    text: >-
      A receiver records an error when the Last flag and the sync byte disagree about where a
      bulletin ends.
    ruling: last-flag

  - id: IV.6-version
    section: {"2.1": IV.6}
    level: MUST
    versions: ["2.1"]
    seen: [passive, active]
    text: >-
      The first octet of a packet is the protocol version: 1 in the text, and 20 to 29 in practice.
    ruling: version

  - id: IV.6-packet-type
    section: {"2.1": IV.6}
    level: MUST
    versions: ["2.1"]
    seen: [passive, active]
    text: >-
      An envelope has type 1. The only other type is 3, the hello.

  - id: IV.6-checksum
    section: {"2.1": IV.6}
    level: MUST
    versions: ["2.1"]
    seen: [passive, active]
    text: >-
      Each packet, and so each fragment of an envelope, carries a correct Internet checksum of its
      own.
    ruling: checksum

  - id: IV.6-corrupt-envelope-ignored
    section: {"2.1": IV.6}
    level: MUST
    versions: ["2.1"]
    seen: [active]
    text: >-
      A fragment that fails its checksum changes no table and is not relayed.
    ruling: checksum

  - id: IV.6-fragment-numbers
    section: {"2.1": IV.6}
    level: MUST
    versions: ["2.1"]
    seen: [passive, active]
    text: >-
      Fragments are numbered from 1 up to the total, which all of them state alike. An envelope in
      one packet is 1 of 1.
    ruling: fragments

  - id: IV.6-sync-byte
    section: {"2.1": IV.6}
    level: MUST
    versions: ["2.1"]
    seen: [passive, active]
    text: >-
      The sync byte gives the distance from itself to the fragment's first node header, and so is 4
      in a first fragment. It is 0 when there is no such header within 255 octets.
    ruling: sync-byte

  - id: IV.6-counts
    section: {"2.1": IV.6}
    level: MUST
    versions: ["2.1"]
    seen: [passive, active]
    text: >-
      The counts of nodes, link groups and adjacencies match what the envelope holds, with no octets
      missing or left over.
    ruling: fragments

  - id: IV.6-one-router-address
    section: {"2.1": IV.6}
    level: SHOULD
    versions: ["2.1"]
    seen: [passive, active]
    text: >-
      A router with several interface addresses originates all its bulletins under one of them.

  - id: IV.6-sequence-increments
    section: {"2.1": IV.6}
    level: MUST
    versions: ["2.1"]
    seen: [passive, active]
    text: >-
      Each new full bulletin takes its origin's previous sequence plus 1, modulo 65536. One number
      therefore never stands for two lists.

  - id: IV.6-sequence-wrap
    section: {"2.1": IV.6}
    level: MUST
    versions: ["2.1"]
    seen: [passive, active]
    text: >-
      A receiver takes a sequence under 100 to be newer than one over 65400.
    ruling: sequence-wrap

  - id: IV.6-sequence-plain-order
    section: {"2.1": IV.6}
    level: MUST
    versions: ["2.1"]
    seen: [passive, active]
    text: >-
      Away from the wrap, the larger sequence is the newer, however far apart the two are.

  - id: IV.6-group-by-cost-and-horizon
    section: {"2.1": IV.6}
    level: MUST
    versions: ["2.1"]
    seen: [active]
    text: >-
      Adjacencies that differ in cost or in horizon are listed in different link groups.

  - id: IV.6-cost-range
    section: {"2.1": IV.6}
    level: MUST
    versions: ["2.1"]
    seen: [passive, active]
    text: >-
      A link group's cost is from 1 to 127, or is 255 to report a loss.

  - id: IV.6-erp-factor
    section: {"2.1": IV.6}
    level: MAY
    versions: ["2.1"]
    seen: [never]
    text: >-
      When no route matches, a router may send a datagram towards an origin that shares as many
      leading bits with the destination as its ERP factor says.
    ruling: erp-factor

  - id: IV.6-significant-bits
    section: {"2.1": IV.6}
    level: MUST
    versions: ["2.1"]
    seen: [passive, active]
    text: >-
      An adjacency gives its prefix length, at most 32, in the low six bits of its first octet.
    ruling: significant-bits

  - id: IV.6-news-numbering
    section: {"2.1": IV.6}
    level: MUST
    versions: ["2.1"]
    seen: [passive, active]
    text: >-
      News keeps the sequence of its origin's latest full bulletin, and counts its subsequence up
      from 1. Each full bulletin starts the count afresh.

  - id: IV.6-news-is-merged
    section: {"2.1": IV.6}
    level: MUST
    versions: ["2.1"]
    seen: [passive, active]
    text: >-
      News changes only the adjacencies that it names. The rest of the origin's list stays as it
      was.

  - id: IV.6-news-order
    section: {"2.1": IV.6}
    level: MUST
    versions: ["2.1"]
    seen: [active]
    text: >-
      Under one sequence, the higher subsequence is the newer. What an older bulletin says never
      undoes a newer one.
    ruling: order-of-news

  - id: IV.6-good-news
    section: {"2.1": IV.6}
    level: SHOULD
    versions: ["2.1"]
    seen: [passive, active]
    text: >-
      A router announces a new adjacency within seconds, without waiting for its update timer.

  - id: IV.6-good-news-relayed-at-once
    section: {"2.1": IV.6}
    level: SHOULD
    versions: ["2.1"]
    seen: [passive, active]
    text: >-
      Good news from another router is relayed as soon as it arrives.

  - id: IV.6-covered-end-node
    section: {"2.1": IV.6}
    level: MAY
    versions: ["2.1"]
    seen: [passive]
    text: >-
      A router may skip the news of an end node that one of its node groups already covers.

  - id: IV.6-bad-news
    section: {"2.1": IV.6}
    level: MUST
    versions: ["2.1"]
    seen: [passive, active]
    text: >-
      A router reports a lost adjacency, in news that lists it at cost 255 or else in a full
      bulletin that omits it.

  - id: IV.6-bad-news-removes-link
    section: {"2.1": IV.6}
    level: MUST
    versions: ["2.1"]
    seen: [passive, active]
    text: >-
      A receiver stops using a link that its origin has listed at cost 255.

  - id: IV.6-bad-news-hold-down
    section: {"2.1": IV.6}
    level: SHOULD
    versions: ["2.1"]
    seen: [passive, active]
    text: >-
      Bad news is held for a while, 60 s by suggestion, and is not sent if the link returns in that
      time.

  - id: IV.6-host-unreachable
    section: {"2.1": IV.6}
    level: MAY
    versions: ["2.1"]
    seen: [passive]
    text: >-
      While it holds bad news, a router with no other route may answer traffic for the lost
      destination with ICMP host unreachable.

  - id: IV.7-no-ip-fragmentation
    section: {"2.1": IV.7}
    level: MUST
    versions: ["2.1"]
    seen: [passive, active]
    text: >-
      An envelope too long for one packet is split into RSPF fragments, never into IP fragments.

  - id: IV.7-cut-between-adjacencies
    section: {"2.1": IV.7}
    level: MUST
    versions: ["2.1"]
    seen: [passive, active]
    text: >-
      A fragment never ends inside the five octets of an adjacency, nor inside a header.
    ruling: fragments

  - id: IV.7-reassembly
    section: {"2.1": IV.7}
    level: MUST
    versions: ["2.1"]
    seen: [active]
    text: >-
      A receiver reads each fragment as the continuation of the one before, so a bulletin can span
      several packets.
    ruling: fragments

  - id: IV.7-resume-at-sync
    section: {"2.1": IV.7}
    level: SHOULD
    versions: ["2.1"]
    seen: [active]
    text: >-
      After a lost fragment, a receiver resumes at the node header that a sync byte points to, and
      uses the bulletins from there on.
    ruling: sync-byte

  - id: IV.7-no-interleaving
    section: {"2.1": IV.7}
    level: MUST
    versions: ["2.1"]
    seen: [passive, active]
    text: >-
      A router sends every fragment of an envelope before it starts another to the same address,
      broadcast or unicast.

  - id: IV.8-periodic-full-bulletin
    section: {"2.1": IV.8}
    level: MUST
    versions: ["2.1"]
    seen: [passive, active]
    text: >-
      A router originates a full bulletin each time its update timer expires, whether or not
      anything changed. The suggested interval is 30 minutes.

  - id: IV.8-bad-news-in-time
    section: {"2.1": IV.8}
    level: SHOULD
    versions: ["2.1"]
    seen: [active]
    text: >-
      A router reports a lost adjacency when the hold time is over, without waiting for its update
      timer.

  - id: IV.8-update-load
    section: {"2.1": IV.8}
    level: SHOULD
    versions: ["2.1"]
    seen: [passive]
    text: >-
      Updates are spaced widely enough that they do not crowd other traffic off the channel.

  # V. Routes

  - id: V-subnetwork-is-one-hop
    section: {"2.1": V}
    level: MUST
    versions: ["2.1"]
    seen: [passive]
    text: >-
      Two stations joined through digipeaters or NET/ROM count as adjacent.

  - id: V-cost-per-direction
    section: {"2.1": V}
    level: MUST
    versions: ["2.1"]
    seen: [passive, active]
    text: >-
      The two ends of a link may give it different costs. Each direction is then routed by its own,
      so the ways out and back can differ.
    ruling: cost-direction

  - id: V.2-least-cost
    section: {"2.1": V.2}
    level: MUST
    versions: ["2.1"]
    seen: [passive, active]
    text: >-
      The path to each destination, even a neighbour, is the one whose link costs have the smallest
      sum.
    ruling: cost-direction

  - id: V.2-tie-lower-address
    section: {"2.1": V.2}
    level: SHOULD
    versions: ["2.1"]
    seen: [passive, active]
    text: >-
      Of equally cheap paths, a router takes the one whose first hop has the lower IP address.
    ruling: spf-tie

  - id: V.2-maximum-cost
    section: {"2.1": V.2}
    level: SHOULD
    versions: ["2.1"]
    seen: [active]
    text: >-
      The calculation stops at the configured maximum_cost, and destinations beyond that point get
      no route.

  - id: V.2-recalculate
    section: {"2.1": V.2}
    level: SHOULD
    versions: ["2.1"]
    seen: [passive, active]
    text: >-
      Routes are recalculated as the database changes, preferably after each bulletin.

  - id: V.3-routes-follow-paths
    section: {"2.1": V.3}
    level: MUST
    versions: ["2.1"]
    seen: [passive, active]
    text: >-
      A router forwards each datagram to the first hop of the path that it calculated for the
      destination.

  - id: V.3-forward-while-calculating
    section: {"2.1": V.3}
    level: MAY
    versions: ["2.1"]
    seen: [never]
    text: >-
      A router may build a new route table aside, and forward by the old one until it is ready.

  - id: V.3-manual-routes
    section: {"2.1": V.3}
    level: MAY
    versions: ["2.1"]
    seen: [active]
    text: >-
      A router may keep manual routes, which serve destinations that RSPF knows nothing of.

  - id: V.3-learned-overrides-manual
    section: {"2.1": V.3}
    level: SHOULD
    versions: ["2.1"]
    seen: [active]
    text: >-
      A route learned through RSPF takes precedence over a manual route for the same prefix.

  # Appendix I. Parameters

  - id: A.I-link-cost
    section: {"2.1": A.I}
    level: MUST
    versions: ["2.1"]
    seen: [active]
    text: >-
      A router advertises an adjacency at the cost set for the interface that hears it, apart from
      any adjustment for loss.

  - id: A.I-node-group
    section: {"2.1": A.I}
    level: MUST
    versions: ["2.1"]
    seen: [active]
    text: >-
      A configured node group appears in the router's full bulletins, with its prefix length.
    ruling: host-bits-in-a-node-group

  - id: A.I-node-group-cost
    section: {"2.1": A.I}
    level: SHOULD
    versions: ["2.1"]
    seen: [active]
    text: >-
      A node group is advertised at its own cost if it has one, and otherwise at its interface's.

  - id: A.I-node-group-host-bits
    section: {"2.1": A.I}
    level: MUST
    versions: ["2.1"]
    seen: [active]
    text: >-
      A received node group covers every address under its prefix, whatever host bits were sent.
    ruling: host-bits-in-a-node-group

  - id: A.I-horizon-link
    section: {"2.1": A.I}
    level: SHOULD
    versions: ["2.1"]
    seen: [active]
    text: >-
      Neighbouring routers are advertised with the configured link horizon.
    ruling: horizon

  - id: A.I-horizon-covers-backbone
    section: {"2.1": A.I}
    level: SHOULD
    versions: ["2.1"]
    seen: [passive]
    text: >-
      The link horizon is set long enough for a router's bulletins to cross the whole backbone.
    ruling: horizon

  - id: A.I-horizon-group
    section: {"2.1": A.I}
    level: SHOULD
    versions: ["2.1"]
    seen: [active]
    text: >-
      Node groups are advertised with the configured group horizon.
    ruling: horizon

  - id: A.I-horizon-local
    section: {"2.1": A.I}
    level: SHOULD
    versions: ["2.1"]
    seen: [active]
    text: >-
      End nodes inside one of the router's node groups are advertised with the configured local
      horizon.
    ruling: horizon

  - id: A.I-horizon-portable
    section: {"2.1": A.I}
    level: SHOULD
    versions: ["2.1"]
    seen: [active]
    text: >-
      End nodes outside all of the router's node groups are advertised with the configured portable
      horizon.
    ruling: horizon
