package dev.handled.server;

import dev.handled.http.ProblemRenderer;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.util.function.SingletonSupplier;

/** Sends a problem for a request that the embedded server rejects before any filter sees it. */
@Configuration(proxyBeanMethods = false)
final class ServerConfiguration {

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnClass(
            name = {
                "org.springframework.boot.tomcat.ConfigurableTomcatWebServerFactory",
                "org.apache.catalina.startup.Tomcat"
            })
    static class Tomcat {

        @Bean
        TomcatErrorCustomizer handledTomcatRefusals(ObjectProvider<ProblemRenderer> renderer) {
            return new TomcatErrorCustomizer(SingletonSupplier.of(renderer::getObject));
        }
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnClass(
            name = {
                "org.springframework.boot.jetty.ConfigurableJettyWebServerFactory",
                "org.eclipse.jetty.server.Server"
            })
    static class Jetty {

        @Bean
        JettyErrorCustomizer handledJettyRefusals(ObjectProvider<ProblemRenderer> renderer) {
            return new JettyErrorCustomizer(SingletonSupplier.of(renderer::getObject));
        }
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnClass(
            name = {
                "org.springframework.boot.reactor.netty.NettyReactiveWebServerFactory",
                "reactor.netty.http.server.HttpServer"
            })
    static class Netty {

        @Bean
        NettyErrorCustomizer handledNettyRefusals(ObjectProvider<ProblemRenderer> renderer) {
            return new NettyErrorCustomizer(SingletonSupplier.of(renderer::getObject));
        }
    }
}
