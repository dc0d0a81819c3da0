package dev.handled.grpc;

import dev.handled.HandleRegistry;
import dev.handled.internal.model.RetryHeadersSetting;
import dev.handled.outcome.OutcomeResolver;
import java.util.List;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.env.Environment;
import org.springframework.grpc.server.GlobalServerInterceptor;
import org.springframework.grpc.server.exception.GrpcExceptionHandler;

/**
 * Declares the beans that map a gRPC server's exceptions to statuses. The auto-configuration imports this class, so
 * applications do not need it.
 */
@Configuration(proxyBeanMethods = false)
public final class GrpcAdapterConfiguration {

    GrpcAdapterConfiguration() {}

    @Bean
    ProblemGrpcExceptionHandler handledGrpcExceptionHandler(
            HandleRegistry registry, OutcomeResolver resolver, Environment environment, BeanFactory beans) {
        return new ProblemGrpcExceptionHandler(
                registry,
                resolver,
                new ErrorDomain(
                        environment.getProperty("handled.grpc.domain", "").strip()),
                RetryHeadersSetting.isOn(beans));
    }

    @Bean
    @GlobalServerInterceptor
    OutermostInterceptor handledGrpcInterceptor(List<GrpcExceptionHandler> handlers) {
        return new OutermostInterceptor(handlers);
    }
}
