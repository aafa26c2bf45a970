storage: ./storage
web:
  enable: false
auth:
  htpasswd:
    file: ./htpasswd
uplinks: {}
packages:
  "private-*":
    access: $authenticated
  "**":
    access: $all
log: { type: stdout, format: pretty, level: http }
