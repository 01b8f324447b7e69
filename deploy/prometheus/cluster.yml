# Scrapes `make cluster`.
# The alerts and the dashboard rely on the job's name and on the `component` label.

global:
  scrape_interval: 15s
  evaluation_interval: 15s

rule_files: [alerts.yml]

scrape_configs:
  - job_name: nirkh
    static_configs:
      - {targets: ["127.0.0.1:19100"], labels: {component: gateway}}
      - {targets: ["127.0.0.1:19101"], labels: {component: rating}}
      - {targets: ["127.0.0.1:19102"], labels: {component: fca}}
      - {targets: ["127.0.0.1:19103"], labels: {component: surcharge}}
