# Alert rules for Prometheus, on the /metrics of `braggwind watch --port`. They take the scrape job to be "braggwind".
groups:
  - name: braggwind
    rules:
      - alert: ProfilerAlarm
        expr: braggwind_reason == 2
        for: 2m
        labels:
          severity: critical
        annotations:
          summary: "{{ $labels.station }} has an alarm: {{ $labels.kind }}"
      - alert: ProfilerWarning
        expr: braggwind_reason == 1
        for: 1h
        labels:
          severity: warning
        annotations:
          summary: "{{ $labels.station }} has had a warning for an hour: {{ $labels.kind }}"
      - alert: BraggwindDown
        expr: up{job="braggwind"} == 0
        for: 2m
        labels:
          severity: critical
        annotations:
          summary: "braggwind watch on {{ $labels.instance }} does not answer"
