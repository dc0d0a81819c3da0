package dev.handled.webflux;

import dev.handled.internal.exception.PrivateFields;
import dev.handled.internal.http.SecurityFailures;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.security.web.server.DelegatingServerAuthenticationEntryPoint;
import org.springframework.security.web.server.MatcherSecurityWebFilterChain;
import org.springframework.security.web.server.WebFilterChainProxy;
import org.springframework.security.web.server.authentication.AuthenticationWebFilter;
import org.springframework.security.web.server.authentication.HttpBasicServerAuthenticationEntryPoint;
import org.springframework.security.web.server.authentication.ServerAuthenticationFailureHandler;
import reactor.core.publisher.Flux;

/**
 * Stores an authentication failure in an exchange attribute. Reactive Spring Security publishes no events, and passes
 * the exception only to its filter's failure handler.
 */
final class AuthenticationFailureRecorder implements BeanPostProcessor {

    @Override
    public Object postProcessAfterInitialization(Object bean, String name) {
        // Boot's default filter chain is not a bean, so read the chains from the proxy. A lazy proxy is created on an
        // event loop, so nothing here may block.
        if (bean instanceof WebFilterChainProxy && PrivateFields.read(bean, "filters") instanceof List<?> chains) {
            Flux.fromIterable(chains)
                    .ofType(MatcherSecurityWebFilterChain.class)
                    .concatMap(MatcherSecurityWebFilterChain::getWebFilters)
                    .ofType(AuthenticationWebFilter.class)
                    .subscribe(AuthenticationFailureRecorder::watch);
        }
        return bean;
    }

    private static void watch(AuthenticationWebFilter filter) {
        if (PrivateFields.read(filter, "authenticationFailureHandler")
                instanceof ServerAuthenticationFailureHandler handler) {
            watchScripts(PrivateFields.read(handler, "authenticationEntryPoint"));
            filter.setAuthenticationFailureHandler((call, denial) -> {
                call.getExchange().getAttributes().put(SecurityFailures.FAILED_SIGN_IN, denial);
                return handler.onAuthenticationFailure(call, denial);
            });
        }
    }

    /** HTTP Basic's default entry point gives a script an empty 401, which looks like that of an application's own entry point. */
    @SuppressWarnings("unchecked") // the field's declared type
    private static void watchScripts(@Nullable Object entryPoint) {
        if (entryPoint instanceof DelegatingServerAuthenticationEntryPoint
                && PrivateFields.read(entryPoint, "defaultEntryPoint")
                        instanceof HttpBasicServerAuthenticationEntryPoint
                && PrivateFields.read(entryPoint, "entryPoints") instanceof ArrayList<?> entries
                && entries.size() == 1) {
            ((List<DelegatingServerAuthenticationEntryPoint.DelegateEntry>) entries)
                    .replaceAll(forScripts -> new DelegatingServerAuthenticationEntryPoint.DelegateEntry(
                            forScripts.getMatcher(), (exchange, denial) -> {
                                exchange.getAttributes().put(SecurityFailures.REFUSED_SCRIPT, true);
                                return forScripts.getEntryPoint().commence(exchange, denial);
                            }));
        }
    }
}
