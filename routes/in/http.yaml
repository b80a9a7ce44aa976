# The HTTP API. Whatever goes wrong is answered as application/problem+json.
- onException:
    exception: [java.lang.Exception]
    handled: { constant: "true" }
    steps:
      - process: { ref: answerProblem }

- route:
    id: put-plant
    from:
      uri: platform-http:/api/v1/plant?httpMethodRestrict=PUT
      steps:
        - process: { ref: putPlant }

- route:
    id: post-replans
    from:
      uri: platform-http:/api/v1/replans?httpMethodRestrict=POST
      steps:
        - process: { ref: postReplans }

- route:
    id: get-dispatch
    from:
      uri: platform-http:/api/v1/dispatch?httpMethodRestrict=GET,HEAD
      steps:
        - process: { ref: getDispatch }

- route:
    id: get-metrics
    from:
      uri: platform-http:/metrics?httpMethodRestrict=GET,HEAD
      steps:
        - process: { ref: getMetrics }

- route:
    id: get-live
    from:
      uri: platform-http:/health/live?httpMethodRestrict=GET,HEAD
      steps:
        - process: { ref: getLive }

- route:
    id: get-ready
    from:
      uri: platform-http:/health/ready?httpMethodRestrict=GET,HEAD
      steps:
        - process: { ref: getReady }
