package dev.handled.webmvc;

import jakarta.servlet.http.HttpServletRequest;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import org.springframework.aop.framework.AopInfrastructureBean;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.boot.webmvc.autoconfigure.error.DefaultErrorViewResolver;
import org.springframework.boot.webmvc.autoconfigure.error.ErrorViewResolver;
import org.springframework.web.context.request.NativeWebRequest;
import org.springframework.web.context.request.async.DeferredResult;
import org.springframework.web.context.request.async.DeferredResultProcessingInterceptor;
import org.springframework.web.method.support.HandlerMethodReturnValueHandler;
import org.springframework.web.servlet.HandlerExceptionResolver;
import org.springframework.web.servlet.config.annotation.AsyncSupportConfigurer;
import org.springframework.web.servlet.config.annotation.InterceptorRegistry;
import org.springframework.web.servlet.config.annotation.WebMvcConfigurer;

/**
 * Adds the starter's resolvers and handlers to Spring MVC. Unlike a post-processor, a configurer also reaches the
 * context of a second dispatcher.
 */
final class ProblemConfigurer implements WebMvcConfigurer, AopInfrastructureBean {

    private final Supplier<ProblemWriter> writer;
    private final ListableBeanFactory beans;

    ProblemConfigurer(Supplier<ProblemWriter> writer, ListableBeanFactory beans) {
        this.writer = writer;
        this.beans = beans;
    }

    @Override
    public void extendHandlerExceptionResolvers(List<HandlerExceptionResolver> resolvers) {
        DefaultResolverOverrides.join(resolvers, new DispatcherFailureHandler(writer));
    }

    @Override
    public void addReturnValueHandlers(List<HandlerMethodReturnValueHandler> handlers) {
        handlers.add(ResultReturnValueHandler.forChildContext(writer));
    }

    /** Spring runs an emitter as a deferred result, and a download as a callable. */
    @Override
    public void configureAsyncSupport(AsyncSupportConfigurer async) {
        async.registerDeferredResultInterceptors(new DeferredResultProcessingInterceptor() {
            @Override
            public <T> boolean handleTimeout(NativeWebRequest request, DeferredResult<T> result) {
                RequestFailureState.of(Objects.requireNonNull(request.getNativeRequest(HttpServletRequest.class)))
                        .emitterTimedOut = true;
                return true;
            }
        });
    }

    @Override
    public void addInterceptors(InterceptorRegistry registry) {
        boolean ownResolver = !Arrays.stream(beans.getBeanNamesForType(ErrorViewResolver.class, true, false))
                .allMatch(name -> beans.getType(name) == DefaultErrorViewResolver.class);
        registry.addInterceptor(new ErrorPageInterceptor(writer, ownResolver));
    }
}
