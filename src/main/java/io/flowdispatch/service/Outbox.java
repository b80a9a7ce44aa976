package io.flowdispatch.service;

import io.flowdispatch.planning.Plan;
import io.flowdispatch.plant.Problem;
import io.flowdispatch.store.PlanStore;
import io.flowdispatch.store.Trigger;
import io.flowdispatch.store.Unavailable;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.camel.Endpoint;
import org.apache.camel.Exchange;
import org.apache.camel.Processor;
import org.apache.camel.Producer;
import org.apache.camel.support.DefaultComponent;
import org.apache.camel.support.ScheduledPollConsumer;
import org.apache.camel.support.ScheduledPollEndpoint;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The Camel component {@code outbox:NAME}. A route that starts there is a sink: it gets each new plan as its body, with
 * the header {@code version}, until it has taken one without an exception. Each sink polls on its own thread, and the
 * options of Camel's polling consumers, such as {@code backoffMultiplier}, apply.
 */
final class Outbox extends DefaultComponent {
    private static final Logger LOG = LoggerFactory.getLogger(Outbox.class);
    private static final long POLL_MILLIS = 200;
    private static final int POLLS_SKIPPED_AFTER_A_FAILURE = 15;

    private final PlanStore plans;
    private final Metrics metrics;
    private final Set<String> sinks = ConcurrentHashMap.newKeySet();

    Outbox(PlanStore plans, Metrics metrics) {
        this.plans = plans;
        this.metrics = metrics;
    }

    /** Stores a plan for every sink, as {@link PlanStore#add} does. */
    Optional<Plan> add(Plan plan, Trigger trigger, long revision) {
        return plans.add(plan, trigger, revision, sinks);
    }

    boolean isEmpty() {
        return sinks.stream().allMatch(sink -> plans.backlog(sink) == 0);
    }

    @Override
    protected Endpoint createEndpoint(String uri, String sink, Map<String, Object> parameters) throws Exception {
        SinkEndpoint endpoint = new SinkEndpoint(uri, sink);
        endpoint.setInitialDelay(0);
        endpoint.setDelay(POLL_MILLIS);
        endpoint.setBackoffErrorThreshold(1);
        endpoint.setBackoffMultiplier(POLLS_SKIPPED_AFTER_A_FAILURE);
        setProperties(endpoint, parameters);
        return endpoint;
    }

    private final class SinkEndpoint extends ScheduledPollEndpoint {
        private final String sink;

        SinkEndpoint(String uri, String sink) {
            super(uri, Outbox.this);
            this.sink = sink;
        }

        @Override
        public Producer createProducer() {
            throw new UnsupportedOperationException(
                    "A route can only start from the outbox. Write from: outbox:" + sink + ".");
        }

        @Override
        public org.apache.camel.Consumer createConsumer(Processor route) throws Exception {
            sinks.add(sink);
            metrics.addSink(sink);
            SinkConsumer consumer = new SinkConsumer(this, route);
            configureConsumer(consumer);
            return consumer;
        }
    }

    private final class SinkConsumer extends ScheduledPollConsumer implements org.apache.camel.spi.ExceptionHandler {
        private final String sink;
        private String lastFailure = "";

        SinkConsumer(SinkEndpoint endpoint, Processor route) {
            super(endpoint, route);
            sink = endpoint.sink;
            setExceptionHandler(this);
        }

        @Override
        protected int poll() {
            boolean delivered = plans.deliver(sink, this::send);
            lastFailure = "";
            return delivered ? 1 : 0;
        }

        private void send(Plan plan) {
            Exchange exchange = createExchange(true);
            exchange.getMessage().setBody(plan);
            exchange.getMessage().setHeader("version", plan.version());
            try {
                getProcessor().process(exchange);
            } catch (Exception e) {
                exchange.setException(e);
            }
            metrics.countDelivery(sink, exchange.getException() == null ? "delivered" : "failed");
            if (exchange.getException() != null) {
                throw new Unavailable(Unavailable.reason(exchange.getException()), exchange.getException());
            }
            LOG.info("Published version {} to {}", plan.version(), sink);
        }

        /** Logs a failure once, not at every try. */
        @Override
        public void handleException(Throwable failure) {
            String reason = Unavailable.reason(failure);
            // Some drivers put a connection's number in each message.
            String kind = reason.replaceAll("\\d+", "");
            if (!kind.equals(lastFailure)) {
                LOG.warn("The sink {} failed and will be tried again. {}", sink, Problem.printable(reason));
            }
            lastFailure = kind;
        }

        @Override
        public void handleException(String message, Throwable failure) {
            handleException(failure);
        }

        @Override
        public void handleException(String message, Exchange exchange, Throwable failure) {
            handleException(failure);
        }
    }
}
