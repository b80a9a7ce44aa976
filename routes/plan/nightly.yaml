# The nightly run. If the pull fails, the plan is made from the last good data and carries a notice that says why.
- route:
    id: nightly
    from:
      uri: direct:nightly
      steps:
        - filter:
            constant: "{{isSet:source.url}}"
            steps:
              - doTry:
                  steps:
                    - to: direct:pull
                  doCatch:
                    - exception: [io.flowdispatch.plant.BadInput, io.flowdispatch.store.Unavailable]
                      steps:
                        - process: { ref: keepLastGoodData }
        - process: { ref: solve }
        - process: { ref: storePlan }
