# Writes each plan to the drop folder, publish.folder.
- route:
    id: files
    errorHandler: { noErrorHandler: {} }
    from:
      uri: outbox:files
      steps:
        - process: { ref: writeDropFolder }
