format: 1
base: silent
name: tcp-connect
attachment: {kind: tcp, connect: '127.0.0.1:8001'}
start: router $remote_port
