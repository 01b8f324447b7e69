# Scrapes the services of docker-compose.yml.
# The alerts and the dashboard rely on the job's name and on the `component` label.

global:
  scrape_interval: 15s
  evaluation_interval: 15s

rule_files: [alerts.yml]

scrape_configs:
  - job_name: nirkh
    static_configs:
      - {targets: ["gateway:9100"], labels: {component: gateway}}
      - {targets: ["rating:9100"], labels: {component: rating}}
      - {targets: ["fca:9100"], labels: {component: fca}}
      - {targets: ["surcharge:9100"], labels: {component: surcharge}}
