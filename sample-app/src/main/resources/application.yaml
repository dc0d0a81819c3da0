spring:
  application:
    name: shipping
  http:
    clients:
      connect-timeout: 2s
      read-timeout: 5s

handled:
  quota-headers: x-ratelimit
  traces-per-minute: 10
  catalog:
    path: /problems
  clients:
    retry: true
    hold-back: true
  openapi:
    enabled: true
  transactions:
    # A hold is written although the shipment fails.
    on-err: commit
  retry:
    # A longer wait for the carrier is passed on to our own caller as Retry-After.
    budget: 2s

shipping:
  quota:
    requests: 10
    period: 10s
  # Set shipping.carrier.url to use a carrier other than the embedded one.
