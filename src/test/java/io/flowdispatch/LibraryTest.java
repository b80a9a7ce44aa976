package io.flowdispatch;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What another Maven project gets by depending on this one. */
class LibraryTest {
    @Test
    void theDocsExampleRunsOnOurClassesAlone(@TempDir Path folder) throws Exception {
        Path source =
                Files.writeString(folder.resolve("Example.java"), Docs.block("library.md", "java", "class Example"));
        Process java = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-cp",
                        "target/classes",
                        source.toString())
                .redirectErrorStream(true)
                .start();
        assertThat(new String(java.getInputStream().readAllBytes(), StandardCharsets.UTF_8))
                .isEqualToNormalizingNewlines(Docs.block("library.md", "text", "SAW-1"));
    }

    @Test
    void noDependencyIsPassedOn() throws Exception {
        javax.xml.xpath.XPath xpath =
                javax.xml.xpath.XPathFactory.newDefaultInstance().newXPath();
        org.w3c.dom.Document pom =
                DocumentBuilderFactory.newDefaultInstance().newDocumentBuilder().parse(new File("pom.xml"));
        String inProduct = "//dependencies[not(parent::dependencyManagement)]/dependency[not(scope = 'test')]";
        assertThat(xpath.evaluate(inProduct + "/artifactId", pom)).isNotEmpty();
        assertThat(xpath.evaluate(inProduct + "[not(optional = 'true')]/artifactId", pom))
                .isEmpty();
    }
}
