package dev.handled.kafka;

import java.util.Arrays;
import org.apache.commons.logging.LogFactory;
import org.springframework.context.ApplicationContext;
import org.springframework.context.SmartLifecycle;
import org.springframework.kafka.config.KafkaListenerEndpointRegistry;
import org.springframework.kafka.listener.AbstractMessageListenerContainer;
import org.springframework.kafka.listener.DelegatingMessageListener;
import org.springframework.kafka.listener.MessageListenerContainer;
import org.springframework.kafka.listener.adapter.AsyncRepliesAware;
import org.springframework.util.Assert;

/** Finds, before any record is read, the listeners that the error handler does not reach or cannot serve. */
final class ListenerCheck implements SmartLifecycle {

    private final ApplicationContext context;
    private final boolean transactional;
    private volatile boolean running;

    ListenerCheck(ApplicationContext context, boolean transactional) {
        this.context = context;
        this.transactional = transactional;
    }

    @Override
    public void start() {
        context.getBeanProvider(KafkaListenerEndpointRegistry.class)
                .forEach(registry -> registry.getListenerContainers().forEach(this::check));
        running = true;
    }

    private void check(MessageListenerContainer container) {
        if (transactional || !(container instanceof AbstractMessageListenerContainer<?, ?> plain)) {
            return;
        }
        String listener = container.getListenerId() + " of "
                + Arrays.toString(container.getContainerProperties().getTopics());
        if (plain.getCommonErrorHandler() == null) {
            LogFactory.getLog("dev.handled.kafka")
                    .warn(
                            "handled.kafka.enabled does not reach the listener " + listener
                                    + ", whose container factory was built by hand. Give it the CommonErrorHandler bean with setCommonErrorHandler.");
        }
        Assert.state(
                !(plain.getCommonErrorHandler() instanceof OutcomeErrorHandler && isAsynchronous(container)),
                () -> "handled.kafka.enabled cannot keep the records of the asynchronous listener " + listener
                        + " from being lost, since later ones are committed while one fails."
                        + " Let the method wait for its work and turn async-acks off, or give its container factory another error handler.");
    }

    private static boolean isAsynchronous(MessageListenerContainer container) {
        Object listener = container.getContainerProperties().getMessageListener();
        while (listener instanceof DelegatingMessageListener<?> wrapper) {
            listener = wrapper.getDelegate();
        }
        return container.getContainerProperties().isAsyncAcks()
                || (listener instanceof AsyncRepliesAware replies && replies.isAsyncReplies());
    }

    @Override
    public int getPhase() {
        return 0;
    }

    @Override
    public void stop() {
        running = false;
    }

    @Override
    public boolean isRunning() {
        return running;
    }
}
