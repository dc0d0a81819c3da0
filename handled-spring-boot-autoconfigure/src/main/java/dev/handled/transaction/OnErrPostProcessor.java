package dev.handled.transaction;

import dev.handled.internal.model.InvalidConfigurationException;
import dev.handled.internal.settings.HandledProperties.OnErr;
import dev.handled.property.Problem;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.TypeVariable;
import java.util.Set;
import java.util.TreeSet;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.support.AopUtils;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.context.ApplicationContext;
import org.springframework.context.ApplicationContextAware;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.core.KotlinDetector;
import org.springframework.core.PriorityOrdered;
import org.springframework.core.ResolvableType;
import org.springframework.transaction.config.TransactionManagementConfigUtils;
import org.springframework.transaction.interceptor.BeanFactoryTransactionAttributeSourceAdvisor;
import org.springframework.transaction.interceptor.TransactionAttribute;
import org.springframework.transaction.interceptor.TransactionAttributeSource;
import org.springframework.transaction.interceptor.TransactionInterceptor;
import org.springframework.util.ReflectionUtils;

/**
 * Applies {@code handled.transactions.on-err}. It runs before the post-processor that creates the transactional
 * proxies.
 */
final class OnErrPostProcessor
        implements BeanPostProcessor, ApplicationContextAware, PriorityOrdered, SmartInitializingSingleton {

    private static final String KEY = "handled.transactions.on-err";

    @SuppressWarnings("NullAway.Init") // Spring sets it before any other call
    private ConfigurableListableBeanFactory beans;

    private @Nullable OnErr onErr;

    /**
     * Uses a callback instead of injection, because a lookup by type would instantiate each {@code FactoryBean} before
     * it can be autowired.
     */
    @Override
    public void setApplicationContext(ApplicationContext context) {
        beans = ((ConfigurableApplicationContext) context).getBeanFactory();
        onErr = Binder.get(context.getEnvironment()).bind(KEY, OnErr.class).orElse(null);
        if (onErr == OnErr.ROLLBACK
                && beans.containsBeanDefinition(TransactionManagementConfigUtils.TRANSACTION_ASPECT_BEAN_NAME)) {
            throw new InvalidConfigurationException(
                    KEY
                            + " is rollback, but transactions are woven in by AspectJ, where a returned Err would still commit.",
                    "Use proxies, or set it to commit and call orElseThrow() inside the method.");
        }
    }

    @Override
    public int getOrder() {
        return LOWEST_PRECEDENCE;
    }

    @Override
    public Object postProcessAfterInitialization(Object bean, String name) {
        if (onErr == OnErr.ROLLBACK
                && bean instanceof BeanFactoryTransactionAttributeSourceAdvisor advisor
                && advisor.getAdvice() instanceof TransactionInterceptor interceptor) {
            advisor.setAdvice(new RollbackOnErrInterceptor(interceptor));
        }
        return bean;
    }

    @Override
    public void afterSingletonsInstantiated() {
        if (onErr != null) {
            return;
        }
        Set<String> methods = new TreeSet<>();
        beans.getBeanProvider(TransactionAttributeSource.class).forEach(source -> {
            for (String name : beans.getBeanDefinitionNames()) {
                try {
                    Class<?> type = typeBehindAProxy(name);
                    if (type != null) {
                        ReflectionUtils.doWithMethods(
                                type,
                                method -> methods.add(type.getName() + "." + method.getName()),
                                method -> commitsAnErr(method, type, source));
                    }
                } catch (RuntimeException | LinkageError unreadable) {
                    // A bean that is never instantiated may refer to missing classes, and a warning must not fail
                    // start-up.
                }
            }
        });
        if (!methods.isEmpty()) {
            LogFactory.getLog("dev.handled.autoconfigure.HandledAutoConfiguration")
                    .warn("These transactional methods commit their work even where they return Result.err:  "
                            + String.join(", ", methods) + ". Set " + KEY
                            + " to rollback, or to commit if that is meant.");
        }
    }

    /**
     * Returns the target class of a proxied bean, or the type of a bean that is not yet instantiated and so may still
     * be proxied.
     */
    private @Nullable Class<?> typeBehindAProxy(String name) {
        Object bean = beans.getSingleton(name);
        if (bean != null) {
            return AopUtils.isAopProxy(bean) ? AopUtils.getTargetClass(bean) : null;
        }
        return beans.getBeanDefinition(name).isAbstract() ? null : beans.getType(name, false);
    }

    private static boolean commitsAnErr(Method method, Class<?> type, TransactionAttributeSource source) {
        if (Modifier.isPrivate(method.getModifiers())
                || Modifier.isStatic(method.getModifiers())
                || method.isSynthetic()) {
            return false;
        }
        if (!(method.getGenericReturnType() instanceof ParameterizedType
                || method.getGenericReturnType() instanceof TypeVariable
                || method.getReturnType() == Problem.class
                || KotlinDetector.isSuspendingFunction(method))) {
            return false;
        }
        ResolvableType returned = KotlinDetector.isSuspendingFunction(method)
                ? ResolvableType.forMethodParameter(method, method.getParameterCount() - 1, type)
                : ResolvableType.forMethodReturnType(method, type);
        TransactionAttribute attribute =
                ErrFinder.mayBeIn(returned) ? source.getTransactionAttribute(method, type) : null;
        return attribute != null && !attribute.isReadOnly();
    }
}
