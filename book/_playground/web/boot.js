// Starts the playground. This is a plain script, because a page that was opened as a file may load no module.
{
  const main = new URL("main.js", document.currentScript.src);

  function say(text) {
    document.getElementById("pg-loader-text").textContent = text;
  }

  addEventListener("DOMContentLoaded", () => {
    if (location.protocol === "file:") {
      say(
        "This page was opened as a file, and a browser does not let a file start Python. " +
          "In the book’s top folder, run “python3 run.py serve”, and open the address that it prints.",
      );
      return;
    }
    say("Loading the playground…");
    import(main).catch((error) =>
      say(`The playground could not start (${error.message}). Reload the page, or try a newer browser.`),
    );
  });
}
