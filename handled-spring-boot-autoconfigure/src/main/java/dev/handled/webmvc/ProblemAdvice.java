package dev.handled.webmvc;

import dev.handled.internal.model.BeanNames;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.util.List;
import org.springframework.aop.framework.AopInfrastructureBean;
import org.springframework.beans.factory.BeanFactoryUtils;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.beans.factory.support.BeanDefinitionRegistry;
import org.springframework.web.bind.annotation.ControllerAdvice;
import org.springframework.web.bind.annotation.ExceptionHandler;

/**
 * Answers what the application declared, after all of its own handlers. Having no order, it has the lowest precedence.
 * It is registered after the application's beans, so it also ranks after theirs that have none. Spring reads each annotation
 * here anew for every exception.
 */
@ControllerAdvice
final class ProblemAdvice implements AopInfrastructureBean {

    static final String NAME = BeanNames.ADVICE;

    private final DispatcherFailureHandler failures;

    ProblemAdvice(DispatcherFailureHandler failures) {
        this.failures = failures;
    }

    /**
     * Spring asks one advice only, and ranks one of a parent context, or one that is registered later, behind ours.
     * There ours must go, and {@link DefaultResolverOverrides} answers the same one step later. Once it is made, it has to stay.
     */
    static void stepAsideIfNotLast(ConfigurableListableBeanFactory beans) {
        if (beans instanceof BeanDefinitionRegistry registry
                && registry.containsBeanDefinition(NAME)
                && !beans.containsSingleton(NAME)
                && !isLast(beans)) {
            registry.removeBeanDefinition(NAME);
        }
    }

    private static boolean isLast(ConfigurableListableBeanFactory beans) {
        List<String> names = List.of(beans.getBeanNamesForType(Object.class, true, false)); // in Spring's own order
        for (String name : names.subList(names.indexOf(NAME) + 1, names.size())) {
            if (beans.findAnnotationOnBean(name, ControllerAdvice.class, false) != null) {
                return false;
            }
        }
        return !(beans.getParentBeanFactory() instanceof ListableBeanFactory parent)
                || BeanFactoryUtils.beanNamesForAnnotationIncludingAncestors(parent, ControllerAdvice.class).length
                        == 0;
    }

    @ExceptionHandler
    void answer(Exception error, HttpServletRequest request, HttpServletResponse response) throws Exception {
        if (!failures.afterHandlers(error, request, response)) {
            throw error;
        }
    }
}
