package dev.handled.retry;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.logging.LogFactory;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.http.client.ClientHttpRequestInterceptor;
import org.springframework.util.ClassUtils;
import org.springframework.web.client.RestClient;

/**
 * Finds the RestClient with which Spring Cloud Gateway MVC proxies requests. It gets no policy: those requests are the
 * visitors' own, so the gateway must neither repeat them nor hold one visitor back for another's rate limit.
 */
final class GatewayClients implements SmartInitializingSingleton {

    private static final String PROXY = "org.springframework.cloud.gateway.server.mvc.handler.ProxyExchange";

    private final ConfigurableListableBeanFactory beans;
    private final List<String> proxies;

    GatewayClients(ConfigurableListableBeanFactory beans) {
        this.beans = beans;
        ClassLoader loader = beans.getBeanClassLoader();
        this.proxies = ClassUtils.isPresent(PROXY, loader)
                ? List.of(beans.getBeanNamesForType(ClassUtils.resolveClassName(PROXY, loader), false, false))
                : List.of();
    }

    /** Whether the builder that is being customized is a prototype for the gateway alone. */
    boolean isBuildingTheProxy() {
        return proxies.stream().anyMatch(beans::isCurrentlyInCreation)
                && builders().anyMatch(name -> beans.isPrototype(name) && beans.isCurrentlyInCreation(name));
    }

    private Stream<String> builders() {
        return Arrays.stream(beans.getBeanNamesForType(RestClient.Builder.class, true, false));
    }

    @Override
    public void afterSingletonsInstantiated() {
        for (String proxy : proxies) {
            List<String> dependencies = List.of(beans.getDependenciesForBean(proxy));
            builders()
                    .filter(name -> dependencies.contains(name)
                            && beans.getSingleton(name) instanceof RestClient.Builder shared
                            && hasPolicy(shared))
                    .forEach(
                            name -> LogFactory.getLog(ClientPolicy.class)
                                    .warn(
                                            "Spring Cloud Gateway shares the RestClient.Builder '" + name
                                                    + "' with the application, so handled.clients also retries and holds back proxied requests. Give that bean the scope prototype."));
        }
    }

    private static boolean hasPolicy(RestClient.Builder builder) {
        List<ClientHttpRequestInterceptor> interceptors = new ArrayList<>();
        builder.clone().requestInterceptors(interceptors::addAll);
        return interceptors.stream().anyMatch(ClientPolicyInterceptor.class::isInstance);
    }
}
