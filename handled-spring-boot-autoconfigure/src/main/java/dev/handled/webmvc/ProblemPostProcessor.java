package dev.handled.webmvc;

import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Supplier;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.BeanFactoryAware;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.context.ApplicationListener;
import org.springframework.context.event.ContextRefreshedEvent;
import org.springframework.web.servlet.HandlerExceptionResolver;
import org.springframework.web.servlet.handler.HandlerExceptionResolverComposite;
import org.springframework.web.servlet.mvc.method.annotation.RequestMappingHandlerAdapter;

/**
 * Adds the starter's resolvers and handlers to the lists that were built without configurers, or changed after {@link
 * ProblemConfigurer} ran.
 */
final class ProblemPostProcessor
        implements BeanPostProcessor, BeanFactoryAware, ApplicationListener<ContextRefreshedEvent> {

    private final Supplier<ProblemWriter> writer;
    private final Queue<Object> joined = new ConcurrentLinkedQueue<>();

    ProblemPostProcessor(Supplier<ProblemWriter> writer) {
        this.writer = writer;
    }

    /** By now every factory post-processor has added its beans, and an advice may be among them. */
    @Override
    public void setBeanFactory(BeanFactory beans) {
        ProblemAdvice.removeIfNotLast((ConfigurableListableBeanFactory) beans);
    }

    @Override
    public Object postProcessAfterInitialization(Object bean, String name) {
        ResultReturnValueHandler.install(bean, writer);
        if (bean instanceof RequestMappingHandlerAdapter) {
            joined.add(bean);
        } else if (bean instanceof HandlerExceptionResolverComposite composite) {
            List<HandlerExceptionResolver> resolvers = new ArrayList<>(composite.getExceptionResolvers());
            DefaultResolverOverrides.join(resolvers, new DispatcherFailureHandler(writer));
            composite.setExceptionResolvers(resolvers);
        }
        return bean;
    }

    /**
     * The application may have wrapped every return value handler by now, and Spring does not show a wrapped handler
     * the value.
     */
    @Override
    public void onApplicationEvent(ContextRefreshedEvent event) {
        for (Object adapter = joined.poll(); adapter != null; adapter = joined.poll()) {
            ResultReturnValueHandler.install(adapter, writer);
        }
    }
}
