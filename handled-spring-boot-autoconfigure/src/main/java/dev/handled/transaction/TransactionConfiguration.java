package dev.handled.transaction;

import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

/** Applies {@code handled.transactions.on-err} where spring-tx is present. */
@Configuration(proxyBeanMethods = false)
@ConditionalOnClass(name = "org.springframework.transaction.interceptor.TransactionInterceptor")
final class TransactionConfiguration {

    @Bean
    static OnErrPostProcessor handledTransactionSetting() {
        return new OnErrPostProcessor();
    }

    private TransactionConfiguration() {}
}
