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
 *
 * <h2>What a status contains</h2>
 *
 * <ul>
 *   <li>The description is cut at 1,500 encoded bytes, and violations that do not fit are counted in
 *       {@code errorsOmitted}, so that the status stays under the default 8 KiB of metadata. HTTP headers are not
 *       sent.
 *   <li>The pushback is also -1 for a 413 or 507, which share their code with a rate limit. {@code ErrorInfo} has
 *       {@code retryable} if a later attempt may succeed despite a pushback of -1. The HTTP rule for POST does not
 *       apply, because gRPC retry policies are chosen for each method.
 *   <li>With a domain, a reason has at most 63 characters. An extension that is a text, number, boolean, enum, UUID,
 *       URI or time becomes metadata if its name matches <code>[a-z][a-zA-Z0-9_-]{1,63}</code>, up to 1,500 bytes in
 *       all.
 *   <li>A stub's exception differs from a deliberate status only in its stack trace, which is how the two are told
 *       apart.
 * </ul>
 *
 * @since 0.1.0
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
