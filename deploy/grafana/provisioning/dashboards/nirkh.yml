apiVersion: 1

providers:
  - name: Nirkh
    type: file
    options:
      path: /etc/grafana/dashboards
