package dev.handled.test;

import dev.handled.autoconfigure.HandledWebFluxAutoConfiguration;
import org.springframework.beans.factory.BeanFactoryAware;
import org.springframework.beans.factory.config.SingletonBeanRegistry;
import org.springframework.boot.web.context.reactive.AnnotationConfigReactiveWebApplicationContext;
import org.springframework.context.support.GenericApplicationContext;
import org.springframework.test.web.reactive.server.WebTestClient;
import org.springframework.web.server.WebExceptionHandler;
import org.springframework.web.server.adapter.WebHttpHandlerBuilder;

/** Registers the starter's beans with the mock server that WebTestClient sets up. */
final class ReactiveSetup {

    private ReactiveSetup() {}

    static void addErrors(WebHttpHandlerBuilder builder, StandaloneBeans parts) {
        WebExceptionHandler handler = start(parts).getBean("handledProblemExceptionHandler", WebExceptionHandler.class);
        builder.exceptionHandlers(handlers -> handlers.add(0, handler));
    }

    /**
     * Registers the result handler through a controller advice, which is the only bean that can be added to the mock
     * server's context and is created before the dispatcher.
     */
    static void addResults(WebTestClient.MockServerSpec<?> server, StandaloneBeans parts) {
        if (server instanceof WebTestClient.ControllerSpec controllers) {
            controllers.controllerAdvice((BeanFactoryAware) mock -> {
                GenericApplicationContext starter = start(parts);
                starter.getBeanFactory().setParentBeanFactory(mock); // for Spring's own result handlers
                ((SingletonBeanRegistry) mock)
                        .registerSingleton("handledResultHandler", starter.getBean("handledResultHandler"));
            });
        }
    }

    private static GenericApplicationContext start(StandaloneBeans parts) {
        return parts.start(new AnnotationConfigReactiveWebApplicationContext(), HandledWebFluxAutoConfiguration.class);
    }
}
