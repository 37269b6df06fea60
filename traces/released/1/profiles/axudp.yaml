format: 1
base: silent
name: axudp
attachment: {kind: axudp, local: '127.0.0.1:10103', remote: '127.0.0.1:10093'}
start: router $local_port ${remote_port}
stop: kill $pid
