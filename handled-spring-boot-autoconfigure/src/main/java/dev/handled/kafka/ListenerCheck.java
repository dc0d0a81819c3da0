package dev.handled.kafka;

import dev.handled.Result;
import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.Set;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Future;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.springframework.context.ApplicationContext;
import org.springframework.core.MethodIntrospector;
import org.springframework.core.annotation.AnnotatedElementUtils;
import org.springframework.kafka.annotation.KafkaHandler;
import org.springframework.kafka.annotation.KafkaListener;
import org.springframework.kafka.listener.AbstractMessageListenerContainer;
import org.springframework.kafka.listener.AbstractShareKafkaMessageListenerContainer;
import org.springframework.kafka.listener.DelegatingMessageListener;
import org.springframework.kafka.listener.MessageListenerContainer;
import org.springframework.kafka.listener.adapter.AsyncRepliesAware;
import org.springframework.util.Assert;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;

/** Finds the listeners that the error handler does not reach or cannot serve. */
final class ListenerCheck {

    private static final Log LOG = LogFactory.getLog("dev.handled.kafka");

    private ListenerCheck() {}

    static void check(MessageListenerContainer container) {
        String listener = container.getListenerId() + " of "
                + Arrays.toString(container.getContainerProperties().getTopics());
        if (container instanceof AbstractShareKafkaMessageListenerContainer) {
            LOG.warn(
                    "handled.kafka.enabled does not reach the listener " + listener
                            + ", since a share consumer has no CommonErrorHandler. Handle its failures on its container factory.");
        }
        if (!(container instanceof AbstractMessageListenerContainer<?, ?> plain)) {
            return;
        }
        if (plain.getCommonErrorHandler() == null) {
            LOG.warn(
                    "handled.kafka.enabled does not reach the listener " + listener
                            + ", whose container factory was built by hand. Give it the CommonErrorHandler bean with setCommonErrorHandler.");
        }
        if (!(plain.getCommonErrorHandler() instanceof OutcomeErrorHandler)) {
            return;
        }
        if (Boolean.parseBoolean(container
                .getContainerProperties()
                .getKafkaConsumerProperties()
                .getProperty(ConsumerConfig.ENABLE_AUTO_COMMIT_CONFIG))) {
            LOG.warn("handled.kafka.enabled cannot keep a failed record of the listener " + listener
                    + " from being committed. Remove enable.auto.commit from its properties.");
        }
        Assert.state(
                !isAsynchronous(container),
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

    /** Finds what no container shows. */
    static void checkBeans(ApplicationContext context) {
        if (ClassUtils.isPresent(
                "org.springframework.cloud.stream.binder.kafka.KafkaMessageChannelBinder", context.getClassLoader())) {
            LOG.warn(
                    "handled.kafka.enabled does not reach the bindings of Spring Cloud Stream, which have retries and dead letters of their own."
                            + " Configure those with max-attempts and enable-dlq, or use @KafkaListener.");
        }
        for (String name : context.getBeanNamesForType(Object.class, true, false)) {
            Class<?> type = context.getType(name, false);
            if (type != null && !type.getName().startsWith("org.springframework.")) {
                // A bean may name an optional library's classes in methods that are never called.
                Result.of(() -> laterListeners(ClassUtils.getUserClass(type)))
                        .fold(methods -> methods, failure -> Set.<Method>of())
                        .forEach(method -> LOG.warn("handled.kafka.enabled cannot keep the records of "
                                + ClassUtils.getQualifiedMethodName(method)
                                + " from being lost, since each is committed before the "
                                + method.getReturnType().getSimpleName()
                                + " that it returns is complete. Let the method wait for its work."));
            }
        }
    }

    /** Spring Kafka itself tells of a {@code CompletableFuture} or {@code Mono}, but takes these types for plain values. */
    private static Set<Method> laterListeners(Class<?> type) {
        return MethodIntrospector.selectMethods(type, (ReflectionUtils.MethodFilter)
                method -> (method.getReturnType() == CompletionStage.class || method.getReturnType() == Future.class)
                        && (AnnotatedElementUtils.hasAnnotation(method, KafkaListener.class)
                                || AnnotatedElementUtils.hasAnnotation(method, KafkaHandler.class)));
    }
}
