# docs/operations.md says what to do for each alert, and alerts.test.yml tests each.
# Every worker of a service reports the same database gauges, so those take max, never sum.

groups:
  - name: availability
    rules:
      # When none is left, NirkhServiceDown speaks instead.
      - alert: NirkhTargetDown
        expr: up{job="nirkh"} == 0 and on (component) up{job="nirkh"} == 1
        for: 2m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.component }} at {{ $labels.instance }} does not answer"
          runbook: docs/operations.md#nirkhtargetdown

      # Service discovery drops a dead target altogether, hence absent().
      - alert: NirkhServiceDown
        expr: |
          max by (component) (up{job="nirkh"}) == 0
          or max by (component) (absent(up{job="nirkh", component="gateway"}))
          or max by (component) (absent(up{job="nirkh", component="rating"}))
          or max by (component) (absent(up{job="nirkh", component="fca"}))
          or max by (component) (absent(up{job="nirkh", component="surcharge"}))
        for: 2m
        labels: {severity: critical}
        annotations:
          summary: "No {{ $labels.component }} process answers"
          runbook: docs/operations.md#nirkhservicedown

      - alert: NirkhDependencyDown
        expr: min by (dependency) (nirkh_dependency_up{dependency=~"database|kafka"}) == 0
        for: 2m
        labels: {severity: critical}
        annotations:
          summary: "The {{ $labels.dependency }} dependency does not answer"
          runbook: docs/operations.md#nirkhdependencydown

      - alert: NirkhRedisDown
        expr: min(nirkh_dependency_up{dependency="redis"}) == 0
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: "Redis does not answer; billing goes on without it"
          runbook: docs/operations.md#nirkhredisdown

      - alert: NirkhWorkerOutOfGroup
        expr: min by (component, instance) (nirkh_dependency_up{dependency="group"}) == 0
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.component }} at {{ $labels.instance }} cannot join its consumer group"
          runbook: docs/operations.md#nirkhworkeroutofgroup

      - alert: NirkhGatewayErrors
        expr: sum(rate(nirkh_http_responses_total{class="5xx"}[5m])) / sum(rate(nirkh_http_responses_total[5m])) > 0.05
        for: 5m
        labels: {severity: critical}
        annotations:
          summary: "The gateway is failing over 5% of requests"
          runbook: docs/operations.md#nirkhgatewayerrors

  - name: flow
    rules:
      # In a rebalance two workers may report one partition.
      - record: service:nirkh_consumer_lag:sum
        expr: sum by (service) (max by (service, partition) (nirkh_consumer_lag))

      # Under this name the gateway reports its own relay, which other alerts cover.
      - alert: NirkhLaneStopped
        expr: min by (component) (nirkh_dependency_up{dependency="lanes", component!="gateway"}) == 0
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: "A {{ $labels.component }} lane has stopped because Kafka has lost messages"
          runbook: docs/operations.md#nirkhlanestopped

      # A stuck worker cannot measure its lag, so the lag alerts would miss it.
      - alert: NirkhWorkerStuck
        expr: time() - max by (service, instance) (nirkh_progress_timestamp_seconds) > 300
        for: 2m
        labels: {severity: critical}
        annotations:
          summary: "{{ $labels.service }} at {{ $labels.instance }} has done nothing for five minutes"
          runbook: docs/operations.md#nirkhworkerstuck

      - alert: NirkhRetrying
        expr: sum by (service) (rate(nirkh_retries_total[2m])) > 0
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.service }} keeps failing and trying again"
          runbook: docs/operations.md#nirkhretrying

      - alert: NirkhLagGrowing
        expr: |
          service:nirkh_consumer_lag:sum > 10000
          and service:nirkh_consumer_lag:sum > service:nirkh_consumer_lag:sum offset 10m
        for: 15m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.service }} is falling further behind"
          runbook: docs/operations.md#nirkhlaggrowing

      # resets() counts the times that the lag fell.
      - alert: NirkhLagStandsStill
        expr: max by (service, partition) (nirkh_consumer_lag > 0 and resets(nirkh_consumer_lag[5m]) == 0)
        for: 15m
        labels: {severity: critical}
        annotations:
          summary: "The lag of {{ $labels.service }} partition {{ $labels.partition }} is not falling"
          runbook: docs/operations.md#nirkhlagstandsstill

      - alert: NirkhOutboxOld
        expr: max by (topic) (nirkh_outbox_age_seconds) > 120
        for: 3m
        labels: {severity: critical}
        annotations:
          summary: "Messages for {{ $labels.topic }} are not reaching Kafka"
          runbook: docs/operations.md#nirkhoutboxold

      # The age is 24 hours at each midnight, and absent until the first tick.
      - alert: NirkhNoDayTick
        expr: |
          max by (service) (nirkh_billing_day_age_seconds) > 25 * 3600
          or (max by (service) (nirkh_catalogue_info) unless max by (service) (nirkh_billing_day_age_seconds))
        for: 15m
        labels: {severity: critical}
        annotations:
          summary: "Today's tick has not reached {{ $labels.service }}"
          runbook: docs/operations.md#nirkhnodaytick

      - alert: NirkhBillsSlow
        expr: histogram_quantile(0.99, sum by (le) (rate(nirkh_reading_to_bill_seconds_bucket[10m]))) > 60
        for: 15m
        labels: {severity: warning}
        annotations:
          summary: "Over 1% of bills come more than a minute after their readings"
          runbook: docs/operations.md#nirkhbillsslow

      # The wait is a day so that it suits registers read by hand. Shorten it for smart meters.
      - alert: NirkhNoReadings
        expr: sum(increase(nirkh_readings_total{outcome="applied"}[1h])) == 0
        for: 1d
        labels: {severity: warning}
        annotations:
          summary: "No new reading has come for a day"
          runbook: docs/operations.md#nirkhnoreadings

  - name: billing
    rules:
      - alert: NirkhAccountsHeld
        expr: max by (service) (nirkh_held_accounts) > 0
        for: 1h
        labels: {severity: warning}
        annotations:
          summary: "Accounts held by {{ $labels.service }}: {{ $value }}"
          runbook: docs/operations.md#nirkhaccountsheld

      - alert: NirkhInputSetAside
        expr: max by (service) (nirkh_set_aside) > 0
        for: 30m
        labels: {severity: warning}
        annotations:
          summary: "Inputs set aside by {{ $labels.service }}: {{ $value }}"
          runbook: docs/operations.md#nirkhinputsetaside

      # A fuel adjustment is notified each month.
      - alert: NirkhCatalogueOld
        expr: max(nirkh_catalogue_age_seconds) > 40 * 86400
        for: 1h
        labels: {severity: warning}
        annotations:
          summary: "No catalogue has been published for 40 days"
          runbook: docs/operations.md#nirkhcatalogueold

      - alert: NirkhCatalogueVersionsDiffer
        expr: count(max by (version) (nirkh_catalogue_info)) > 1
        for: 15m
        labels: {severity: warning}
        annotations:
          summary: "Partitions or services are on different catalogue versions"
          runbook: docs/operations.md#nirkhcatalogueversionsdiffer
