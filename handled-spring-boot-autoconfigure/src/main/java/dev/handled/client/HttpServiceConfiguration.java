package dev.handled.client;

import org.springframework.beans.factory.BeanFactory;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Lazy;
import org.springframework.web.client.RestClient;
import org.springframework.web.client.support.RestClientHttpServiceGroupConfigurer;
import org.springframework.web.reactive.function.client.WebClient;
import org.springframework.web.reactive.function.client.support.WebClientHttpServiceGroupConfigurer;

/** Applies {@link HttpServiceResults} to the groups of {@code @ImportHttpServices}. */
@Configuration(proxyBeanMethods = false)
@ConditionalOnClass(name = "org.springframework.web.client.RestClientException")
final class HttpServiceConfiguration {

    @Bean
    @Lazy
    HttpServiceResults handledHttpServiceResults(BeanFactory beans) {
        return new HttpServiceResults(new ResultReader(beans));
    }

    @Bean
    @Lazy
    RestClientHttpServiceGroupConfigurer handledRestClientResults(BeanFactory beans) {
        return new ForRestClient(new ResultReader(beans));
    }

    private static final class ForRestClient extends ResultGroupConfigurer<RestClient.Builder>
            implements RestClientHttpServiceGroupConfigurer {
        ForRestClient(ResultReader reader) {
            super(reader);
        }
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnClass(name = "org.springframework.web.reactive.function.client.WebClientException")
    static class Reactive {

        @Bean
        @Lazy
        WebClientHttpServiceGroupConfigurer handledWebClientResults(BeanFactory beans) {
            return new ForWebClient(new ResultReader(beans));
        }

        private static final class ForWebClient extends ResultGroupConfigurer<WebClient.Builder>
                implements WebClientHttpServiceGroupConfigurer {
            ForWebClient(ResultReader reader) {
                super(reader);
            }
        }
    }
}
