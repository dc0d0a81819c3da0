package dev.handled.kafka;

import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.springframework.context.ApplicationContext;
import org.springframework.context.SmartLifecycle;
import org.springframework.kafka.config.KafkaListenerEndpointRegistry;
import org.springframework.kafka.core.ConsumerFactory;
import org.springframework.kafka.listener.AbstractMessageListenerContainer;
import org.springframework.kafka.listener.CommonErrorHandler;
import org.springframework.kafka.listener.MessageListenerContainer;
import org.springframework.transaction.ConfigurableTransactionManager;

/** Checks the listener containers and connects the error handler to them, before any of them starts. */
final class ContainerSetup implements SmartLifecycle {

    private final ApplicationContext context;
    private final boolean transactional;
    private boolean done;
    private volatile boolean running;

    ContainerSetup(ApplicationContext context, boolean transactional) {
        this.context = context;
        this.transactional = transactional;
    }

    @Override
    public void start() {
        if (!done && !transactional) {
            setUp();
        }
        done = true; // a context can be stopped and started again
        running = true;
    }

    private void setUp() {
        List<MessageListenerContainer> registered =
                context.getBeanProvider(KafkaListenerEndpointRegistry.class).stream()
                        .flatMap(registry -> registry.getListenerContainers().stream())
                        .toList();
        registered.forEach(ListenerCheck::check);
        ListenerCheck.checkBeans(context);
        Stream.concat(
                        registered.stream(),
                        context.getBeansOfType(MessageListenerContainer.class, false, false).values().stream())
                .forEach(container -> {
                    if (container instanceof AbstractMessageListenerContainer<?, ?> plain
                            && plain.getCommonErrorHandler() instanceof OutcomeErrorHandler handler) {
                        handler.intercept(plain, pollInterval(plain));
                    }
                });
        for (CommonErrorHandler bean :
                context.getBeansOfType(CommonErrorHandler.class).values()) {
            if (bean instanceof OutcomeErrorHandler handler) {
                context.getBeanProvider(ConfigurableTransactionManager.class)
                        .forEach(manager -> manager.addListener(handler.transactionListener()));
            }
        }
    }

    /** A container does not show its consumer factory, so the shortest interval of any factory counts. */
    private Duration pollInterval(MessageListenerContainer container) {
        String key = ConsumerConfig.MAX_POLL_INTERVAL_MS_CONFIG;
        Object own =
                container.getContainerProperties().getKafkaConsumerProperties().get(key);
        Stream<Object> set = own != null
                ? Stream.of(own)
                : context.getBeanProvider(ConsumerFactory.class).stream()
                        .flatMap(factory -> Stream.ofNullable(
                                factory.getConfigurationProperties().get(key)));
        return Duration.ofMillis(
                set.mapToLong(millis -> Long.parseLong(millis.toString().strip()))
                        .min()
                        .orElse(300_000));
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
