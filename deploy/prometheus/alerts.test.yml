# promtool test rules deploy/prometheus/alerts.test.yml

rule_files: [alerts.yml]
evaluation_interval: 1m

tests:
  - name: One of two workers that stays down is named, but not a restart or a whole service
    interval: 1m
    input_series:
      - {series: 'up{job="nirkh", component="rating", instance="a"}', values: 1x10}
      - {series: 'up{job="nirkh", component="rating", instance="b"}', values: 1 0x9}
      - {series: 'up{job="nirkh", component="fca", instance="c"}', values: 0x10}
      - {series: 'up{job="nirkh", component="gateway", instance="d"}', values: 1x10}
      - {series: 'up{job="nirkh", component="gateway", instance="e"}', values: 1 0 1x8}
    alert_rule_test:
      - {alertname: NirkhTargetDown, eval_time: 2m, exp_alerts: []}
      - alertname: NirkhTargetDown
        eval_time: 5m
        exp_alerts:
          - exp_labels: {severity: warning, job: nirkh, component: rating, instance: b}
            exp_annotations:
              summary: "rating at b does not answer"
              runbook: docs/operations.md#nirkhtargetdown

  - name: A service is down only when its last worker is
    interval: 1m
    input_series:
      - {series: 'up{job="nirkh", component="gateway", instance="gateway"}', values: 1x10}
      - {series: 'up{job="nirkh", component="rating", instance="rating"}', values: 1x10}
      - {series: 'up{job="nirkh", component="surcharge", instance="surcharge"}', values: 1x10}
      - {series: 'up{job="nirkh", component="fca", instance="a"}', values: 0x10}
      - {series: 'up{job="nirkh", component="fca", instance="b"}', values: 1x4 0x5}
    alert_rule_test:
      - {alertname: NirkhServiceDown, eval_time: 4m, exp_alerts: []}
      - alertname: NirkhServiceDown
        eval_time: 8m
        exp_alerts:
          - exp_labels: {severity: critical, component: fca}
            exp_annotations:
              summary: "No fca process answers"
              runbook: docs/operations.md#nirkhservicedown

  - name: A service with no target at all is down
    interval: 1m
    input_series:
      - {series: 'up{job="nirkh", component="gateway", instance="gateway"}', values: 1x10}
      - {series: 'up{job="nirkh", component="rating", instance="rating"}', values: 1x10}
      - {series: 'up{job="nirkh", component="surcharge", instance="surcharge"}', values: 1x10}
    alert_rule_test:
      - alertname: NirkhServiceDown
        eval_time: 3m
        exp_alerts:
          - exp_labels: {severity: critical, component: fca}
            exp_annotations:
              summary: "No fca process answers"
              runbook: docs/operations.md#nirkhservicedown

  - name: An outage is one alert however many see it, and a blip or Redis is none
    interval: 1m
    input_series:
      - {series: 'nirkh_dependency_up{component="rating", instance="a", dependency="kafka"}', values: 1x3 0x6}
      - {series: 'nirkh_dependency_up{component="fca", instance="b", dependency="kafka"}', values: 1x3 0x6}
      - {series: 'nirkh_dependency_up{component="rating", instance="a", dependency="database"}', values: 1 0 1x8}
      - {series: 'nirkh_dependency_up{component="rating", instance="a", dependency="redis"}', values: 0x10}
    alert_rule_test:
      - {alertname: NirkhDependencyDown, eval_time: 3m, exp_alerts: []}
      - alertname: NirkhDependencyDown
        eval_time: 7m
        exp_alerts:
          - exp_labels: {severity: critical, dependency: kafka}
            exp_annotations:
              summary: "The kafka dependency does not answer"
              runbook: docs/operations.md#nirkhdependencydown

  - name: Redis is given ten minutes
    interval: 1m
    input_series:
      - {series: 'nirkh_dependency_up{component="rating", instance="a", dependency="redis"}', values: 1 0x20}
    alert_rule_test:
      - {alertname: NirkhRedisDown, eval_time: 9m, exp_alerts: []}
      - alertname: NirkhRedisDown
        eval_time: 12m
        exp_alerts:
          - exp_labels: {severity: warning}
            exp_annotations:
              summary: "Redis does not answer; billing goes on without it"
              runbook: docs/operations.md#nirkhredisdown

  - name: A rebalance that ends is no alert, and one that does not is
    interval: 1m
    input_series:
      - {series: 'nirkh_dependency_up{component="rating", instance="a", dependency="group"}', values: 0 0 1x3 0x10}
    alert_rule_test:
      - {alertname: NirkhWorkerOutOfGroup, eval_time: 6m, exp_alerts: []}
      - alertname: NirkhWorkerOutOfGroup
        eval_time: 12m
        exp_alerts:
          - exp_labels: {severity: warning, component: rating, instance: a}
            exp_annotations:
              summary: "rating at a cannot join its consumer group"
              runbook: docs/operations.md#nirkhworkeroutofgroup

  - name: Callers' mistakes and a few failures are no alert, and many failures are
    interval: 1m
    input_series:
      - {series: 'nirkh_http_responses_total{class="2xx"}', values: 0+100x40}
      - {series: 'nirkh_http_responses_total{class="4xx"}', values: 0+100x40}
      - {series: 'nirkh_http_responses_total{class="5xx"}', values: 0+1x19 20+50x20}
    alert_rule_test:
      - {alertname: NirkhGatewayErrors, eval_time: 19m, exp_alerts: []}
      - alertname: NirkhGatewayErrors
        eval_time: 30m
        exp_alerts:
          - exp_labels: {severity: critical}
            exp_annotations:
              summary: "The gateway is failing over 5% of requests"
              runbook: docs/operations.md#nirkhgatewayerrors

  - name: An idle gateway is no alert
    interval: 1m
    input_series:
      - {series: 'nirkh_http_responses_total{class="5xx"}', values: 0x20}
    alert_rule_test:
      - {alertname: NirkhGatewayErrors, eval_time: 20m, exp_alerts: []}

  - name: A worker's broken lane is an alert, and the gateway's relay is not
    interval: 1m
    input_series:
      - {series: 'nirkh_dependency_up{component="rating", instance="a", dependency="lanes"}', values: 1x4 0x5}
      - {series: 'nirkh_dependency_up{component="gateway", instance="g", dependency="lanes"}', values: 0x10}
    alert_rule_test:
      - {alertname: NirkhLaneStopped, eval_time: 4m, exp_alerts: []}
      - alertname: NirkhLaneStopped
        eval_time: 7m
        exp_alerts:
          - exp_labels: {severity: critical, component: rating}
            exp_annotations:
              summary: "A rating lane has stopped because Kafka has lost messages"
              runbook: docs/operations.md#nirkhlanestopped

  - name: A worker that stops going round is stuck
    interval: 1m
    input_series:
      - {series: 'nirkh_progress_timestamp_seconds{service="fca", instance="a"}', values: 0+60x9 600x15}
    alert_rule_test:
      - {alertname: NirkhWorkerStuck, eval_time: 14m, exp_alerts: []}
      - alertname: NirkhWorkerStuck
        eval_time: 20m
        exp_alerts:
          - exp_labels: {severity: critical, service: fca, instance: a}
            exp_annotations:
              summary: "fca at a has done nothing for five minutes"
              runbook: docs/operations.md#nirkhworkerstuck

  - name: A few retries are no alert, and endless ones are
    interval: 1m
    input_series:
      - {series: 'nirkh_retries_total{service="fca"}', values: 0 5x13 6+15x20}
    alert_rule_test:
      - {alertname: NirkhRetrying, eval_time: 12m, exp_alerts: []}
      - alertname: NirkhRetrying
        eval_time: 28m
        exp_alerts:
          - exp_labels: {severity: warning, service: fca}
            exp_annotations:
              summary: "fca keeps failing and trying again"
              runbook: docs/operations.md#nirkhretrying

  - name: A growing backlog is an alert, and a draining one is not
    interval: 1m
    input_series:
      - {series: 'nirkh_consumer_lag{service="rating", partition="0", instance="a"}', values: 0+1000x40}
      - {series: 'nirkh_consumer_lag{service="fca", partition="0", instance="a"}', values: 90000-1000x40}
    alert_rule_test:
      - {alertname: NirkhLagGrowing, eval_time: 20m, exp_alerts: []}
      - alertname: NirkhLagGrowing
        eval_time: 30m
        exp_alerts:
          - exp_labels: {severity: warning, service: rating}
            exp_annotations:
              summary: "rating is falling further behind"
              runbook: docs/operations.md#nirkhlaggrowing

  - name: A partition that two workers report counts once
    interval: 1m
    input_series:
      - {series: 'nirkh_consumer_lag{service="rating", partition="0", instance="a"}', values: 6000+10x40}
      - {series: 'nirkh_consumer_lag{service="rating", partition="0", instance="b"}', values: 6000+10x40}
    alert_rule_test:
      - {alertname: NirkhLagGrowing, eval_time: 40m, exp_alerts: []}

  - name: One stalled partition is found among idle and draining ones
    interval: 1m
    input_series:
      - {series: 'nirkh_consumer_lag{service="rating", partition="0", instance="a"}', values: 0x30}
      - {series: 'nirkh_consumer_lag{service="rating", partition="1", instance="a"}', values: 900-10x30}
      - {series: 'nirkh_consumer_lag{service="rating", partition="2", instance="a"}', values: 0 3x29}
    alert_rule_test:
      - {alertname: NirkhLagStandsStill, eval_time: 10m, exp_alerts: []}
      - alertname: NirkhLagStandsStill
        eval_time: 20m
        exp_alerts:
          - exp_labels: {severity: critical, service: rating, partition: "2"}
            exp_annotations:
              summary: "The lag of rating partition 2 is not falling"
              runbook: docs/operations.md#nirkhlagstandsstill

  - name: Two workers' reports of one outbox are not added up
    interval: 1m
    input_series:
      - {series: 'nirkh_outbox_age_seconds{topic="bills", instance="a"}', values: 100x9 160+60x10}
      - {series: 'nirkh_outbox_age_seconds{topic="bills", instance="b"}', values: 100x9 160+60x10}
    alert_rule_test:
      - {alertname: NirkhOutboxOld, eval_time: 9m, exp_alerts: []}
      - alertname: NirkhOutboxOld
        eval_time: 14m
        exp_alerts:
          - exp_labels: {severity: critical, topic: bills}
            exp_annotations:
              summary: "Messages for bills are not reaching Kafka"
              runbook: docs/operations.md#nirkhoutboxold

  - name: A tick may be an hour late
    interval: 5m
    input_series:
      - {series: 'nirkh_billing_day_age_seconds{service="fca", instance="a"}', values: 86400+300x24}
      - {series: 'nirkh_billing_day_age_seconds{service="fca", instance="b"}', values: 86400+300x24}
      - {series: 'nirkh_catalogue_info{service="fca", version="v1"}', values: 12x24}
    alert_rule_test:
      - {alertname: NirkhNoDayTick, eval_time: 1h, exp_alerts: []}
      - alertname: NirkhNoDayTick
        eval_time: 90m
        exp_alerts:
          - exp_labels: {severity: critical, service: fca}
            exp_annotations:
              summary: "Today's tick has not reached fca"
              runbook: docs/operations.md#nirkhnodaytick

  - name: A system that has never had a tick is an alert
    interval: 5m
    input_series:
      - {series: 'nirkh_catalogue_info{service="fca", version="v1"}', values: 12x24}
    alert_rule_test:
      - alertname: NirkhNoDayTick
        eval_time: 20m
        exp_alerts:
          - exp_labels: {severity: critical, service: fca}
            exp_annotations:
              summary: "Today's tick has not reached fca"
              runbook: docs/operations.md#nirkhnodaytick

  - name: Quick bills are no alert, and slow ones are
    interval: 1m
    input_series:
      - {series: 'nirkh_reading_to_bill_seconds_bucket{le="2"}', values: 0+100x29 3000+50x30}
      - {series: 'nirkh_reading_to_bill_seconds_bucket{le="15"}', values: 0+100x29 3000+50x30}
      - {series: 'nirkh_reading_to_bill_seconds_bucket{le="60"}', values: 0+100x29 3000+50x30}
      - {series: 'nirkh_reading_to_bill_seconds_bucket{le="300"}', values: 0+100x60}
      - {series: 'nirkh_reading_to_bill_seconds_bucket{le="+Inf"}', values: 0+100x60}
    alert_rule_test:
      - {alertname: NirkhBillsSlow, eval_time: 29m, exp_alerts: []}
      - alertname: NirkhBillsSlow
        eval_time: 55m
        exp_alerts:
          - exp_labels: {severity: warning}
            exp_annotations:
              summary: "Over 1% of bills come more than a minute after their readings"
              runbook: docs/operations.md#nirkhbillsslow

  - name: No bills are not slow bills
    interval: 1m
    input_series:
      - {series: 'nirkh_reading_to_bill_seconds_bucket{le="2"}', values: 0x30}
      - {series: 'nirkh_reading_to_bill_seconds_bucket{le="15"}', values: 0x30}
      - {series: 'nirkh_reading_to_bill_seconds_bucket{le="60"}', values: 0x30}
      - {series: 'nirkh_reading_to_bill_seconds_bucket{le="300"}', values: 0x30}
      - {series: 'nirkh_reading_to_bill_seconds_bucket{le="+Inf"}', values: 0x30}
    alert_rule_test:
      - {alertname: NirkhBillsSlow, eval_time: 30m, exp_alerts: []}

  - name: Duplicates are not new readings
    interval: 5m
    input_series:
      - {series: 'nirkh_readings_total{outcome="applied"}', values: 0+10x23 240x340}
      - {series: 'nirkh_readings_total{outcome="duplicate"}', values: 0+10x364}
    alert_rule_test:
      - {alertname: NirkhNoReadings, eval_time: 25h, exp_alerts: []}
      - alertname: NirkhNoReadings
        eval_time: 28h
        exp_alerts:
          - exp_labels: {severity: warning}
            exp_annotations:
              summary: "No new reading has come for a day"
              runbook: docs/operations.md#nirkhnoreadings

  - name: A hold that lasts is an alert, with its count not doubled
    interval: 5m
    input_series:
      - {series: 'nirkh_held_accounts{service="rating", instance="a"}', values: 2x5 0x5 3x20}
      - {series: 'nirkh_held_accounts{service="rating", instance="b"}', values: 2x5 0x5 3x20}
    alert_rule_test:
      - {alertname: NirkhAccountsHeld, eval_time: 65m, exp_alerts: []}
      - alertname: NirkhAccountsHeld
        eval_time: 130m
        exp_alerts:
          - exp_labels: {severity: warning, service: rating}
            exp_annotations:
              summary: "Accounts held by rating: 3"
              runbook: docs/operations.md#nirkhaccountsheld

  - name: Input left set aside is an alert until it is dealt with
    interval: 5m
    input_series:
      - {series: 'nirkh_set_aside{service="intake", instance="a"}', values: 0 4x9 0x5}
      - {series: 'nirkh_set_aside{service="intake", instance="b"}', values: 0 4x9 0x5}
    alert_rule_test:
      - {alertname: NirkhInputSetAside, eval_time: 20m, exp_alerts: []}
      - alertname: NirkhInputSetAside
        eval_time: 40m
        exp_alerts:
          - exp_labels: {severity: warning, service: intake}
            exp_annotations:
              summary: "Inputs set aside by intake: 4"
              runbook: docs/operations.md#nirkhinputsetaside
      - {alertname: NirkhInputSetAside, eval_time: 60m, exp_alerts: []}

  - name: A catalogue is old after 40 days
    interval: 5m
    input_series:
      - {series: 'nirkh_catalogue_age_seconds{service="fca", instance="a"}', values: 3448800+300x48}
      - {series: 'nirkh_catalogue_age_seconds{service="fca", instance="b"}', values: 3448800+300x48}
    alert_rule_test:
      - {alertname: NirkhCatalogueOld, eval_time: 2h, exp_alerts: []}
      - alertname: NirkhCatalogueOld
        eval_time: 4h
        exp_alerts:
          - exp_labels: {severity: warning}
            exp_annotations:
              summary: "No catalogue has been published for 40 days"
              runbook: docs/operations.md#nirkhcatalogueold

  - name: A new version that passes through is no alert, and one that sticks is
    interval: 1m
    input_series:
      - {series: 'nirkh_catalogue_info{service="rating", version="v2"}', values: 12x60}
      - {series: 'nirkh_catalogue_info{service="fca", version="v1"}', values: 12x4 stale}
      - {series: 'nirkh_catalogue_info{service="fca", version="v2"}', values: _x5 12x24 stale}
      - {series: 'nirkh_catalogue_info{service="fca", version="v3"}', values: _x30 12x30}
    alert_rule_test:
      - {alertname: NirkhCatalogueVersionsDiffer, eval_time: 20m, exp_alerts: []}
      - alertname: NirkhCatalogueVersionsDiffer
        eval_time: 50m
        exp_alerts:
          - exp_labels: {severity: warning}
            exp_annotations:
              summary: "Partitions or services are on different catalogue versions"
              runbook: docs/operations.md#nirkhcatalogueversionsdiffer
