// Installs the command from a git URL. npm clones the repository, so this tries the last commit and not the working tree.
import { pathToFileURL } from "node:url";
import { checkCommand } from "./installed-command.js";
import { projectWith, root, scratchFolder } from "./support.js";

checkCommand(projectWith(scratchFolder(), `git+${pathToFileURL(root).href.replace(/\/$/, "")}`), "git");
