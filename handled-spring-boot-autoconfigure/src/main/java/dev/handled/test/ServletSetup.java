package dev.handled.test;

import dev.handled.autoconfigure.HandledWebMvcAutoConfiguration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.boot.web.context.servlet.AnnotationConfigServletWebApplicationContext;
import org.springframework.boot.web.servlet.FilterRegistrationBean;
import org.springframework.context.ApplicationContext;
import org.springframework.test.web.servlet.request.RequestPostProcessor;
import org.springframework.test.web.servlet.setup.ConfigurableMockMvcBuilder;
import org.springframework.test.web.servlet.setup.MockMvcConfigurer;
import org.springframework.web.context.WebApplicationContext;
import org.springframework.web.servlet.HandlerExceptionResolver;
import org.springframework.web.servlet.handler.HandlerExceptionResolverComposite;

/** Registers the starter's beans with the dispatcher that MockMvc sets up. */
final class ServletSetup implements MockMvcConfigurer {

    private final ApplicationContext starter;

    private ServletSetup(ApplicationContext starter) {
        this.starter = starter;
    }

    static void applyTo(ConfigurableMockMvcBuilder<?> builder, StandaloneBeans parts) {
        ApplicationContext starter =
                parts.start(new AnnotationConfigServletWebApplicationContext(), HandledWebMvcAutoConfiguration.class);
        FilterRegistrationBean<?> filter = starter.getBean("handledProblemFilter", FilterRegistrationBean.class);
        builder.addFilters(Objects.requireNonNull(filter.getFilter()));
        builder.apply(new ServletSetup(starter));
    }

    @Override
    public @Nullable RequestPostProcessor beforeMockMvcCreated(
            ConfigurableMockMvcBuilder<?> builder, WebApplicationContext mock) {
        BeanPostProcessor postProcessor = starter.getBean("handledWebMvcPostProcessor", BeanPostProcessor.class);
        for (String name : List.of("requestMappingHandlerAdapter", "handlerExceptionResolver")) {
            postProcessor.postProcessAfterInitialization(mock.getBean(name), name);
        }
        HandlerExceptionResolverComposite composite =
                mock.getBean("handlerExceptionResolver", HandlerExceptionResolverComposite.class);
        List<HandlerExceptionResolver> resolvers = new ArrayList<>(composite.getExceptionResolvers());
        resolvers.add(0, starter.getBean("handledFirstResolver", HandlerExceptionResolver.class));
        resolvers.add(starter.getBean("handledLastResolver", HandlerExceptionResolver.class));
        composite.setExceptionResolvers(resolvers);
        return null;
    }
}
