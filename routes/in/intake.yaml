# Where every source sends its messages. It returns once a message has had its effect or is a dead letter, and only
# then does the source acknowledge it. Anything else is an outage, which the message waits out.
- onException:
    exception: [java.lang.Exception]
    redeliveryPolicy:
      maximumRedeliveries: -1
      redeliveryDelay: 1000
      allowRedeliveryWhileStopping: false

- route:
    id: intake
    from:
      uri: direct:intake
      steps:
        - process: { ref: takeMessage }
