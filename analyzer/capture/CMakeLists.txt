target_sources(analyzer PRIVATE
  annotate.c
  channel.c
  connection.c
  envelopes.c
  file.c
  frame.c
  input.c
  ip_fragments.c
  kiss_file.c
  merge.c
  destination.c
  outage.c
  packet.c
  pcap_file.c
  pcapng_file.c
  pcapng_writer.c
  repeats.c
  rereadable.c
  serial.c
  tcp_streams.c
  traffic.c
  unwrap.c
  unwrap_ax25.c
  unwrap_ip.c
)

add_unit_tests(analyzer dissector.helpers)
