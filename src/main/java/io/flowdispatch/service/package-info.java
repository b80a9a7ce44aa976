/** The running service: settings, the processors that routes call, triggers, metrics and HTTP. */
@NullMarked
package io.flowdispatch.service;

import org.jspecify.annotations.NullMarked;
