package dev.handled.http;

import java.util.function.Function;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.util.Assert;
import org.springframework.util.ClassUtils;
import tools.jackson.databind.ObjectMapper;

/** Writes a format's body with the application's {@code XmlMapper}. */
final class XmlWriter {

    private static final String MAPPER = "tools.jackson.dataformat.xml.XmlMapper";

    private XmlWriter() {}

    static Function<Object, String> of(BeanFactory beans) {
        ClassLoader loader = XmlWriter.class.getClassLoader();
        Object mapper = ClassUtils.isPresent(MAPPER, loader)
                ? beans.getBeanProvider(ClassUtils.resolveClassName(MAPPER, loader))
                        .getIfUnique()
                : null;
        Assert.state(
                mapper != null, "An XML body needs an XmlMapper bean. Add jackson-dataformat-xml, or return a String.");
        return ((ObjectMapper) mapper)::writeValueAsString;
    }
}
