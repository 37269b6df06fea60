# The mutants that behave differently from the reference router and pass every vector. Each is named
# by its function and by a part of its description, in which [old => new] is the change.
# `allowed` says that the mutant still follows the text, so that to catch it would be a false failure.
format: 1
survivors:
  - reason: >-
      A profile cannot name the port of a manual route, so no vector leads one to the second port.
    allowed: false
    mutants:
      resolve:
        - '= 0; i [< => >]'
        - '[(prefix_contains(ref_config_interface(router->co... => (0)]'
        - '[(prefix_contains(ref_config_interface(router->co... => (1)]'

  - reason: >-
      It sends stored news ahead of the full bulletin. A vector cannot ask for an order that a
      merged list would meet too.
    allowed: false
    mutants:
      ref_journal_record: '? 0 : -[1 => (1 - 1)]'

  - reason: >-
      A suspect neighbour that says hello is lost until its next hello. That is shorter than a route
      check can see.
    allowed: false
    mutants:
      transitions: '[{REF_SUSPECT, REF_EVENT_FRAME, NOTHING... => ]'

  - reason: >-
      It misuses memory. That shows in a long random conversation, or only in ways that the text
      allows.
    allowed: false
    mutants:
      bulletin_free:
        - '[g_hash_table_remove(bulletin->pool->bulletins, b... => ;]'
        - '--bulletin->references [== => !=]'
        - '--bulletin->references == [0 => (0 + 1)]'
      bulletin_from_wire:
        - '[(wire->bytes.length <= RECENT_OCTETS && bulletin... => (1)]'
        - 'RECENT_OCTETS [&& => ||]'
        - 'bulletin->horizon [== => !=]'
      bulletin_find: 'return low [< => <=]'
      make_relayed: '= 0; i [< => <=]'
      add_hop: '[grow_to(table->hops, spf->hop_count + 1); => ;]'
      route_to:
        - 'spf->hop_count [- => +]'
        - 'route.hop_count [> => >=]'
      insert: 'assembly->pieces[i - [1 => (1 + 1)]'
      rspf_reassembler_add: '[reassembler->completed = detach(reassembler, ass... => ;]'

  - reason: >-
      The text leaves open which traffic makes or keeps an end node, and how one becomes a router
      (III).
    allowed: true
    mutants:
      transitions:
        - '[{REF_END_NODE, REF_EVENT_FRAME, NOTHING... => ]'
        - '[{REF_END_NODE, REF_EVENT_IS_ROUTER, SEND_PI... => ]'
        - '[{REF_END_NODE, REF_EVENT_IS_ROUTER_NO_TEST, SEN... => ]'
      act:
        - '[(action == REMOVE) => (0)]'
        - '[g_ptr_array_remove(router->stations, station); => ;]'
      is_router:
        - '(station->state [!= => ==]'
        - '[(station->state != REF_END_NODE && (... => (0)]'
        - 'return [true => false]'
      find_or_add: '[(station->address == peer->address) => (0)]'
      ref_end_nodes_arp:
        - 'ARP_REQUEST [|| => &&]'
        - '[(arp->operation != ARP_REQUEST || !ref_is_own_ad... => (0)]'
        - 'arp->target.address) [|| => &&]'
        - 'ARP_REQUEST [|| => || 0 &&]'
        - '!ref_is_station_address(peer.address) [|| => || 0 &&]'
        - '!ref_is_station_address(peer.address) [|| => &&]'
        - '[return; => ;]'
      promote:
        - '&station->peer) || [! => ]'
        - '[(ref_station_find_router(router, &station->peer)... => (1)]'
        - '[(void)ref_adjacency_event(router, station, ... => ;]'
      ref_end_nodes_promote:
        - '[(station->state != REF_END_NODE) => (0)]'
        - '[continue; => ;]'
      ref_neighbours_note_router: '[ref_end_nodes_promote(router, sender->address, s... => ;]'
      ref_station_add:
        - '[station->peer = *peer; => ;]'
        - '[ref_station_enter(router, station, REF_NULL); => ;]'

  - reason: >-
      A poll after a lost fragment is optional, and the text gives no number for an unknown origin
      (IV.5).
    allowed: true
    mutants:
      poll_before:
        - 'bulletin->sequence - [1 => (1 + 1)]'
        - 'bulletin->sequence - [1 => (1 - 1)]'
      append_reply:
        - '[return; => ;]'
        - 'stored) : [1 => (1 - 1)]'

  - reason: >-
      A full bulletin that its own news has overtaken may be used or ignored (IV.3, IV.6).
    allowed: true
    mutants:
      flooding_judge:
        - 'incoming->subsequence == [0 => (0 + 1)]'
        - '[(held->partial && whole && incoming->subsequence... => (0)]'
        - 'incoming->subsequence [== => !=]'
      flooding_apply:
        - '[held->partial |= incoming->sequence != old->sequ... => ;]'
        - 'held->partial [|= => =]'
      replay_journal:
        - '[flooding_apply(entry, bulletin->subsequence == 0... => ;]'
        - '[true => false]'
      store_whole: '[replay_journal(router, entry); => ;]'

  - reason: >-
      An envelope with several bulletins of one origin may be answered for any of them (IV.3).
    allowed: true
    mutants:
      keep_newest_copy:
        - '[(copy->bulletin->origin == bulletin->origin) => (0)]'
        - '[(flooding_compare(&router->rules, bulletin, copy... => (0)]'
        - '[(flooding_compare(&router->rules, bulletin, copy... => (1)]'
        - 'copy->bulletin) > [0 => (0 + 1)]'
        - 'copy->bulletin) [> => <]'
        - '[bulletin_set(&copy->bulletin, bulletin); => ;]'
        - '[copy->whole = whole; => ;]'
        - '[return; => ;]'

  - reason: >-
      It sends or omits a bulletin without links, which may be an acknowledgement, or answers where
      horizons leave nothing newer (IV.3).
    allowed: true
    mutants:
      is_origin_itself:
        - '[(station->address == origin && ref_s... => (1)]'
        - '(station->address [== => !=]'
        - 'origin [&& => ||]'
        - 'return [true => false]'
        - 'sender->address [== => !=]'
      append_correction:
        - '[(replies->len > before && flooding_compa... => (1)]'
        - 'stale) [> => >=]'
        - '[g_ptr_array_set_size(replies, (gint)before); => ;]'
        - '[(is_origin_itself(router, sender, stale->origin)... => (1)]'
        - '[(is_origin_itself(router, sender, stale->origin)... => (0)]'
        - '[g_ptr_array_add(replies, without_links(router, s... => ;]'
      append_reply:
        - 'order < [0 => (0 + 1)]'
        - 'order [< => <=]'
        - '[(order > 0 && !copy->whole) => (1)]'
        - '(order > 0 [&& => ||]'
        - '(order [> => >=]'

  - reason: >-
      The text does not say whether an envelope with wrong counts is used.
    allowed: true
    mutants:
      receive_envelope:
        - '[(problems.fatal) => (0)]'
        - '[return; => ;]'

  - reason: >-
      The text does not say whether a bulletin without links is a poll when its origin is unknown,
      or when it is news. Nor does it know of NOS.
    allowed: true
    mutants:
      receive_envelope:
        - 'wire.link_count [== => !=]'
        - 'wire.link_count == [0 => (0 + 1)]'
      receive_rspf:
        - 'if [(station) => (0)]'
        - '[station->version = packet.version; => ;]'
      top:
        - '.only_version = [21 => (21 - 1)]'
        - '.only_version = [21 => (21 + 1)]'
        - '.polls_without_links = [true => false]'
      dialect_recognise: 'version [== => !=]'
      rspf_is_older: 'bulletin->subsequence [< => >]'
      rspf_is_poll:
        - '(bulletin->link_count > 0 [|| => || 0 &&]'
        - '[(bulletin->link_count > 0 || sender->polls_witho... => (0)]'
        - '(bulletin->link_count > 0 [|| => &&]'
        - 'bulletin->link_count [== => !=]'
        - 'bulletin->link_count == [0 => (0 + 1)]'
        - '[(!latest.dialect) => (0)]'
        - 'return [! => ]'

  - reason: >-
      The text sets no time after which a missing fragment is given up, nor an end to an envelope
      that another follows (IV.5).
    allowed: true
    mutants:
      ref_reassembly_start:
        - 'router->config->timers.fragment [- => +]'
        - 'router->config->timers.fragment - [1 => (1 - 1)]'
        - '.in_order = [true => false]'
      find_assembly:
        - '(same_id [|| => &&]'
        - '[(same_id || reassembler->in_order) => (0)]'
        - '(same_id [|| => || 0 &&]'
        - '[give_up(reassembler, assembly, RSPF_FRAGMENTS_LO... => ;]'
      rspf_reassembler_add:
        - '[(reassembler->in_order && fragment->number == fr... => (0)]'
        - '[give_up(reassembler, assembly, RSPF_FRAGMENTS_LO... => ;]'
      rspf_reassembler_expire:
        - '(latest->time [+ => -]'
        - '[(latest->time + timeout < due) => (1)]'
        - 'timeout [< => >]'
        - '[(latest->time + timeout < due) => (0)]'
        - 'timeout + [1 => (1 + 1)]'
        - '[due = latest->time + timeout + 1; => ;]'

  - reason: >-
      Stored bulletins may go out in any order, with any update, or only when they are new or asked
      for (IV.3).
    allowed: true
    mutants:
      ref_append_journals: '[(router->config->dialect->drops_unreachable) => (1)]'
      ref_relay_newly_reached:
        - 'if ([! => ]'
        - '[(!router->config->dialect->drops_unreachable) => (0)]'
        - '[return; => ;]'
      send_database: '[g_ptr_array_add(bulletins, bulletin_ref(publishe... => ;]'
      ref_origin_announce:
        - '[(station->needs_database) => (1)]'
        - 'station->needs_database = [false => true]'
        - '[station->needs_database = false; => ;]'
      ref_origin_update: '[ref_append_journals(router, bulletins); => ;]'

  - reason: >-
      The text does not say how exactly loss is measured, how a restarted counter is told from loss,
      or how soon a new cost is sent (II.4).
    allowed: true
    mutants:
      measure_quality:
        - '(sent == [0 => (0 + 1)]'
        - '(sent == 0 [|| => || 0 &&]'
        - '(sent == 0 [|| => &&]'
        - '[(sent == 0 || rspf_counter_shows_restart... => (0)]'
        - '[return; => ;]'
      ref_neighbours_hello: 'station->frames_heard = [0 => (0 + 1)]'
      ref_station_enter: 'router->links_changed [|= => =]'
      ref_stations_changed:
        - 'router->links_changed = [true => false]'
        - '[router->links_changed = true; => ;]'
      ref_station_cost: 'router->config->cost_factor [+ => -]'
      rspf_counter_shows_restart:
        - 'counter [> => <]'
        - '(uint16_t)(counter [- => +]'
        - 'counter [< => >]'
        - 'previous [&& => ||]'
        - 'counter [<= => >]'
        - 'explained [+ => -]'
        - '&& step [> => <]'
        - 'plausible [&& => ||]'

  - reason: >-
      The text does not say what becomes of a neighbour whose link address changes.
    allowed: true
    mutants:
      follow_link_address:
        - 'address [&& => ||]'
        - 'station->state [!= => ==]'

  - reason: >-
      It acts a moment later, well within the time that a router has to react.
    allowed: true
    mutants:
      ref_neighbours_expire: '(station->deadline [> => >=]'
      ref_router_receive:
        - '[router->now = now; => ;]'
        - '[run_pending_work(router); => ;]'
      periodic_timer_fires: 'if (now [< => <=]'
      ref_router_advance: '[run_pending_work(router); => ;]'

  - reason: >-
      The ERP factor, the first sequence number and the start of the hello counter are the router's
      own choice.
    allowed: true
    mutants:
      list_links:
        - 'station), [0 => (0 + 1)]'
        - 'config->horizons.group, [0 => (0 + 1)]'
      ref_origin_start: 'ref_state_is_listed, [0 => (0 + 1)]'
      ref_send_hellos:
        - '(uint16_t)(router->frames_sent[i] [+ => -]'
        - '(uint16_t)(router->frames_sent[i] + [1 => (1 + 1)]'
        - '(uint16_t)(router->frames_sent[i] + [1 => (1 - 1)]'

  - reason: >-
      A full bulletin may take the place of news, news may repeat what is unchanged, and a new cost
      or horizon may wait for the update (IV.6).
    allowed: true
    mutants:
      news_between:
        - 'before->cost [!= => ==]'
        - '(!before [|| => || 0 &&]'
        - 'entry->cost [|| => &&]'
        - '[(!before || before->cost != entry->cost || befor... => (1)]'
        - 'before->horizon [!= => ==]'
        - 'entry->cost [|| => || 0 &&]'
      can_send_news:
        - '!router->needs_full && [! => ]'
        - 'return [! => ]'
        - 'published(router)->subsequence [< => >]'
      append_news:
        - '[(news->count == 0) => (0)]'
        - '[return; => ;]'
        - 'if ([! => ]'
        - '[(!can_send_news(router)) => (1)]'
      append_full_if_changed:
        - '[(published(router)->subsequence > 0) => (1)]'
        - '(published(router)->subsequence [> => >=]'
      ref_origin_announce: 'router->needs_full = [false => true]'
      ref_origin_heard: '[append_full_if_changed(router, router->relays); => ;]'

  - reason: >-
      Links may be listed in any order and in several groups, and bulletins may be sent in several
      envelopes (IV.6).
    allowed: true
    mutants:
      rank_of:
        - '(uint64_t)entry->cost << [16 => (16 + 1)]'
        - 'prefix_key(rspf_entry_prefix(entry)) << [24 => (24 - 1)]'
      link_group_of:
        - '(uint32_t)entry->horizon << [8 => (8 + 1)]'
        - '(uint32_t)entry->cost << [16 => (16 - 1)]'
      append_bulletin: '[g_array_sort(entries, compare_link_groups); => ;]'
      send_envelopes:
        - '(count > 0 [&& => ||]'
        - 'count [== => !=]'
        - 'body->len [> => <]'
        - '[(closed || count == UINT8_MAX || (count > 0 && b... => (1)]'
        - 'bulletin->count == 0 [&& => ||]'

  - reason: >-
      It breaks a tie by the address of the last hop. The text does not say whose address is meant
      (V.2).
    allowed: true
    mutants:
      is_preferred:
        - 'offer->hop [!= => ==]'
        - 'vertex->cost [|| => || 0 &&]'
