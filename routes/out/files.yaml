# Writes each plan to the drop folder, publish.folder.
- errorHandler:
    noErrorHandler: {}

- route:
    id: files
    from:
      uri: outbox:files
      steps:
        - process: { ref: writeDropFolder }
