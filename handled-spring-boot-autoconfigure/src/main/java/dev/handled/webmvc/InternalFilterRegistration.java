package dev.handled.webmvc;

import jakarta.servlet.DispatcherType;
import jakarta.servlet.Filter;
import org.springframework.aop.framework.AopInfrastructureBean;
import org.springframework.boot.web.servlet.FilterRegistrationBean;
import org.springframework.core.Ordered;
import org.springframework.core.PriorityOrdered;

/** Registers one of the starter's filters. */
class InternalFilterRegistration<F extends Filter> extends FilterRegistrationBean<F> implements AopInfrastructureBean {

    /** The order of Boot's observation filter. */
    static final int OBSERVATION = Ordered.HIGHEST_PRECEDENCE + 1;

    InternalFilterRegistration(F filter, int order, DispatcherType first, DispatcherType... more) {
        super(filter);
        setOrder(order);
        setDispatcherTypes(first, more);
    }

    /** Ranks ahead even of the filters that have the highest precedence. */
    static final class Foremost<F extends Filter> extends InternalFilterRegistration<F> implements PriorityOrdered {

        Foremost(F filter) {
            super(filter, Ordered.HIGHEST_PRECEDENCE, DispatcherType.REQUEST, DispatcherType.ASYNC);
        }
    }
}
